//! GLSL's built-in functions, and the products of matrices.

use super::Constant::{self, Bool, Double, Float, Inexact, Int, List, Matrix, UInt, Unknown};

/// The relative error that a compiler's `sqrt`, `pow` or `sin` is taken to stay within. It is about eight steps of a
/// `float`.
const TOLERANCE: f64 = 1e-6;

/// The built-in functions that give floats, whatever their arguments are.
const GIVE_FLOATS: &str = "radians degrees sin cos tan asin acos atan sinh cosh tanh asinh acosh atanh pow exp log exp2 \
    log2 sqrt inversesqrt floor trunc round roundEven ceil fract mod step smoothstep fma ldexp intBitsToFloat \
    uintBitsToFloat length distance dot cross normalize faceforward reflect refract determinant inverse";

pub(super) fn call(name: &str, arguments: &[Constant]) -> Constant {
    let arguments = &converted(name, arguments)[..];
    let value = match (name, arguments) {
        ("dot", [left, right]) => Some(dot(left, right)),
        ("length", [vector]) => of_scalars("sqrt", &[dot(vector, vector)]),
        ("transpose", [Matrix(columns)]) => Some(Matrix(rows(columns).collect())),
        _ => by_component(name, arguments),
    };
    let value = value.unwrap_or_else(|| Constant::unknown(format!("`{name}(..)` is not worked out here")));
    if value.is_unknown() && GIVE_FLOATS.split(' ').any(|other| other == name) { value.convert("float") } else { value }
}

/// Converts the arguments to the type of the overload that takes them, by section 6.1 of GLSL 4.60.
fn converted(name: &str, arguments: &[Constant]) -> Vec<Constant> {
    let scalars = || arguments.iter().flat_map(Constant::components);
    let takes_integers = match name {
        "min" | "max" | "clamp" | "bitCount" | "findMSB" => true,
        "abs" | "sign" => !scalars().any(|scalar| matches!(scalar, UInt(_))),
        "mix" => scalars().any(|scalar| matches!(scalar, Bool(_))),
        _ => false,
    };
    let narrowest = if takes_integers { Int(0) } else { Float(0.0) };
    let widest = scalars().fold(narrowest, |widest, scalar| widest.as_wide_as(scalar));
    arguments.iter().map(|argument| argument.as_wide_as(&widest)).collect()
}

/// Applies a function to each component of its vector arguments. A scalar argument serves every component.
fn by_component(name: &str, arguments: &[Constant]) -> Option<Constant> {
    let Some(vector) = arguments.iter().find_map(Constant::as_vector) else { return of_scalars(name, arguments) };
    let component = |index| {
        let pick = |argument: &Constant| argument.as_vector().map_or(Some(argument), |all| all.get(index)).cloned();
        of_scalars(name, &arguments.iter().map(pick).collect::<Option<Vec<_>>>()?)
    };
    (0..vector.len()).map(component).collect::<Option<_>>().map(List)
}

/// Returns `None` for a function that is not supported.
fn of_scalars(name: &str, arguments: &[Constant]) -> Option<Constant> {
    let floor = |value: &Constant| rounded(value, f64::floor);
    Some(match (name, arguments) {
        ("min" | "max", [left, right]) => left.binary(name, right),
        ("clamp", [value, low, high]) => value.binary("max", low).binary("min", high),
        ("abs", [value]) => value.binary("max", &value.unary("-")),
        ("sign", [value]) => value.binary(">", &Int(0)).binary("-", &value.binary("<", &Int(0))).as_wide_as(value),
        ("step", [edge, value]) => value.binary(">=", edge).convert("float").as_wide_as(value),
        ("mix", [Int(_) | UInt(_), _, _] | [_, Int(_) | UInt(_), _]) => {
            Constant::unknown("`mix(..)` of integers gives an integer or a float, depending on the version of GLSL")
        }
        ("mix", [first, second, Bool(takes_second)]) => if *takes_second { second } else { first }.clone(),
        ("mix", [first, second, share]) => {
            first.binary("*", &Float(1.0).binary("-", share)).binary("+", &second.binary("*", share))
        }
        ("floor", [value]) => floor(value),
        ("ceil", [value]) => rounded(value, f64::ceil),
        ("trunc", [value]) => rounded(value, f64::trunc),
        ("roundEven", [value]) => rounded(value, f64::round_ties_even),
        // GLSL lets the compiler round a half in either direction.
        ("round", [value]) => {
            let down = rounded(&value.binary("-", &Float(0.5)), f64::ceil);
            let up = floor(&value.binary("+", &Float(0.5)));
            if matches!(down.binary("==", &up), Bool(true)) { up } else { Constant::unknown(DEPENDS_ON_ROUNDING) }
        }
        ("fract", [value]) => value.binary("-", &floor(value)),
        ("mod", [value, step]) => value.binary("-", &step.binary("*", &floor(&value.binary("/", step)))),
        ("bitCount", [Int(bits)]) => Int(bits.count_ones() as i32),
        ("bitCount", [UInt(bits)]) => Int(bits.count_ones() as i32),
        ("findMSB", [Int(bits @ 0..)]) => Int(31 - bits.leading_zeros() as i32),
        ("findMSB", [UInt(bits)]) => Int(31 - bits.leading_zeros() as i32),
        ("pow", [base, _]) if base.bounds().is_ok_and(|[low, _]| low < 0.0) => Constant::unknown(UNDEFINED),
        ("pow", [base, exponent]) => approximate(base, exponent, f64::powf),
        (_, [value]) => {
            let function = approximated_function(name)?;
            approximate(value, &Int(0), |value, _| function(value))
        }
        _ => return None,
    })
}

fn approximated_function(name: &str) -> Option<fn(f64) -> f64> {
    Some(match name {
        "sqrt" => f64::sqrt,
        "inversesqrt" => |value| value.sqrt().recip(),
        "exp" => f64::exp,
        "exp2" => f64::exp2,
        "log" => f64::ln,
        "log2" => f64::log2,
        "radians" => f64::to_radians,
        "degrees" => f64::to_degrees,
        "sin" => f64::sin,
        "cos" => f64::cos,
        "tan" => f64::tan,
        "asin" => f64::asin,
        "acos" => f64::acos,
        "atan" => f64::atan,
        _ => return None,
    })
}

pub(super) const DEPENDS_ON_ROUNDING: &str = "its value depends on how the compiler rounds";
const UNDEFINED: &str = "a function or a division has no defined result there";

/// Rounds to a whole number, which is exact if both bounds of the value give the same one.
pub(super) fn rounded(value: &Constant, round: fn(f64) -> f64) -> Constant {
    match value.bounds().map(|bounds| bounds.map(round)) {
        Ok([low, high]) if low != high => Constant::unknown(DEPENDS_ON_ROUNDING),
        Ok([whole, _]) if matches!(value, Double(_)) => Double(whole),
        Ok([whole, _]) => Float(whole as f32),
        Err(cause) => Unknown(cause),
    }
}

/// Applies a function that compilers only approximate. Its result counts as exact if a `float` holds it, as for
/// `pow(2.0, 3.0)`.
pub(super) fn approximate(left: &Constant, right: &Constant, function: impl Fn(f64, f64) -> f64) -> Constant {
    let results = match (left.bounds(), right.bounds()) {
        (Ok(left), Ok(right)) => left.map(|left| right.map(|right| function(left, right))).concat(),
        (Err(cause), _) | (_, Err(cause)) => return Unknown(cause),
    };
    let low = results.iter().copied().fold(f64::INFINITY, f64::min);
    let high = results.iter().copied().fold(f64::NEG_INFINITY, f64::max);
    if !results.iter().all(|result| result.is_finite()) {
        Constant::unknown(UNDEFINED)
    } else if low == high && f64::from(low as f32) == low {
        Float(low as f32).as_wide_as(left)
    } else {
        Inexact { low: low - low.abs() * TOLERANCE, high: high + high.abs() * TOLERANCE }
    }
}

fn dot(left: &Constant, right: &Constant) -> Constant {
    left.binary("*", right).components().fold(Float(0.0), |sum, product| sum.binary("+", product))
}

fn rows(columns: &[Constant]) -> impl Iterator<Item = Constant> {
    let count = columns.first().and_then(Constant::len).unwrap_or(0) as i32;
    (0..count).map(|row| List(columns.iter().map(|column| column.element(&Int(row))).collect()))
}

/// An operator of which at least one operand is a matrix, by section 5.10 of GLSL 4.60.
pub(super) fn with_matrix(left: &Constant, operator: &str, right: &Constant) -> Constant {
    let each = |columns: &[Constant], apply: &dyn Fn(&Constant) -> Constant| columns.iter().map(apply).collect();
    match (left, operator, right) {
        (unknown, ..) | (.., unknown) if unknown.is_unknown() => unknown.clone(),
        (Matrix(_), "*", Matrix(columns)) => Matrix(each(columns, &|column| left.binary("*", column))),
        (Matrix(columns), "*", List(_)) => List(rows(columns).map(|row| dot(&row, right)).collect()),
        (List(_), "*", Matrix(columns)) => List(each(columns, &|column| dot(left, column))),
        (Matrix(left), "+" | "-" | "/", Matrix(right)) => {
            Matrix(left.iter().zip(right.iter()).map(|(left, right)| left.binary(operator, right)).collect())
        }
        (Matrix(columns), "+" | "-" | "*" | "/", _) => Matrix(each(columns, &|column| column.binary(operator, right))),
        (_, "+" | "-" | "*" | "/", Matrix(columns)) => Matrix(each(columns, &|column| left.binary(operator, column))),
        _ => Constant::unknown(format!("`{operator}` is not worked out for a matrix")),
    }
}
