//! The values of constant expressions, and their operators.

use super::functions::{self, DEPENDS_ON_ROUNDING};
use crate::Literal;
use std::collections::HashMap;
use std::rc::Rc;

#[derive(Clone, Debug)]
pub(crate) enum Constant {
    Int(i32),
    UInt(u32),
    Float(f32),
    Double(f64),
    Bool(bool),
    /// A float that compilers may round differently, such as `sqrt(2.0)`. It lies within these bounds.
    Inexact {
        low: f64,
        high: f64,
    },
    /// The components of a vector, the elements of an array, or the values between braces.
    List(Rc<[Constant]>),
    /// The columns of a matrix.
    Matrix(Rc<[Constant]>),
    /// The members of a struct, by name.
    Struct(Rc<HashMap<String, Constant>>),
    /// An array whose values are unknown, such as a uniform. `element` has the shape of each element.
    Repeated {
        len: Option<u32>,
        element: Rc<Constant>,
    },
    /// With the cause. It spoils only what uses it, so `false && unknown` is known.
    Unknown(Rc<str>),
    /// An unknown value that is certainly made of floats. In a `?:`, it makes the other branch a float too.
    UnknownFloat(Rc<str>),
}

use Constant::{Bool, Double, Float, Inexact, Int, List, Matrix, Repeated, Struct, UInt, Unknown, UnknownFloat};

impl Constant {
    pub(crate) fn unknown(cause: impl AsRef<str>) -> Self {
        Unknown(cause.as_ref().into())
    }

    pub(crate) fn literal(text: &str) -> Self {
        if let Some(Ok(double)) = text.strip_suffix("lf").or(text.strip_suffix("LF")).map(str::parse) {
            return Double(double);
        }
        let digits = text.trim_end_matches(['u', 'U']);
        let integer = match digits.as_bytes() {
            [b'0', b'x' | b'X', ..] => u32::from_str_radix(&digits[2..], 16),
            [b'0', _, ..] => u32::from_str_radix(digits, 8),
            _ => digits.parse(),
        };
        match (integer, text.trim_end_matches(['f', 'F']).parse()) {
            (Ok(bits), _) if digits.len() < text.len() => UInt(bits),
            (Ok(bits), _) => Int(bits as i32),
            (_, Ok(float)) if text.contains(['.', 'e', 'E']) => Float(float),
            _ => Self::unknown(format!("`{text}` is no 32-bit number")),
        }
    }

    pub(crate) fn integer(&self) -> Result<i64, Rc<str>> {
        match *self {
            Int(value) => Ok(value.into()),
            UInt(value) => Ok(value.into()),
            Bool(value) => Ok(value.into()),
            Unknown(ref cause) | UnknownFloat(ref cause) => Err(cause.clone()),
            _ => Err("it is no integer".into()),
        }
    }

    fn double(&self) -> Result<f64, Rc<str>> {
        match *self {
            Float(value) => Ok(value.into()),
            Double(value) => Ok(value),
            Inexact { .. } => Err(DEPENDS_ON_ROUNDING.into()),
            _ => self.integer().map(|value| value as f64),
        }
    }

    /// The lowest and the highest value that a compiler may find for a scalar.
    pub(super) fn bounds(&self) -> Result<[f64; 2], Rc<str>> {
        if let Inexact { low, high } = *self { Ok([low, high]) } else { self.double().map(|value| [value; 2]) }
    }

    pub(super) fn is_unknown(&self) -> bool {
        matches!(self, Unknown(_) | UnknownFloat(_))
    }

    fn is_float(&self) -> bool {
        matches!(self, Float(_) | Inexact { .. } | UnknownFloat(_))
    }

    /// An unknown value counts as a scalar.
    pub(super) fn is_scalar(&self) -> bool {
        !matches!(self, List(_) | Matrix(_) | Struct(_) | Repeated { .. })
    }

    /// The components, if this can be a vector.
    pub(super) fn as_vector(&self) -> Option<&[Self]> {
        match self {
            List(parts) if parts.len() <= 4 && parts.iter().all(Self::is_scalar) => Some(parts),
            _ => None,
        }
    }

    /// What `length()` gives.
    pub(crate) fn len(&self) -> Option<u32> {
        match self {
            List(parts) | Matrix(parts) => Some(parts.len() as u32),
            Repeated { len, .. } => *len,
            _ => None,
        }
    }

    fn float(&self) -> Result<f32, Rc<str>> {
        self.double().map(|value| value as f32)
    }

    /// `None` unless it is a finite scalar.
    pub(crate) fn as_literal(&self) -> Option<Literal> {
        match *self {
            Int(value) => Some(Literal::Int(value)),
            UInt(value) => Some(Literal::UInt(value)),
            Bool(value) => Some(Literal::Bool(value)),
            Float(value) => value.is_finite().then_some(Literal::Float(value)),
            Double(value) => value.is_finite().then_some(Literal::Double(value)),
            _ => None,
        }
    }

    /// Converts a scalar to the scalar type `name`.
    pub(crate) fn convert(&self, name: &str) -> Self {
        let converted = match (name, self) {
            ("int" | "uint", Inexact { .. }) => Ok(functions::rounded(self, f64::trunc).convert(name)),
            ("float" | "double", Inexact { .. }) => Ok(self.clone()),
            ("int", Float(value)) => Ok(Int(*value as i32)),
            ("uint", Float(value)) => Ok(UInt(*value as u32)),
            ("int", Double(value)) => Ok(Int(*value as i32)),
            ("uint", Double(value)) => Ok(UInt(*value as u32)),
            ("int", _) => self.integer().map(|value| Int(value as i32)),
            ("uint", _) => self.integer().map(|value| UInt(value as u32)),
            ("bool", _) => self.float().map(|value| Bool(value != 0.0)),
            ("float", _) => self.float().map(Float),
            ("double", _) => self.double().map(Double),
            _ => Err(format!("`{name}` is not worked out here").into()),
        };
        converted.unwrap_or_else(if name == "float" { UnknownFloat } else { Unknown })
    }

    /// As the type that it and `other` both convert to.
    pub(super) fn as_wide_as(&self, other: &Self) -> Self {
        match (self, other) {
            (List(own), List(parts)) if self.as_vector().is_some() && own.len() == parts.len() => {
                List(own.iter().zip(parts.iter()).map(|(own, part)| own.as_wide_as(part)).collect())
            }
            (List(own), _) if self.as_vector().is_some() && other.is_scalar() => {
                List(own.iter().map(|own| own.as_wide_as(other)).collect())
            }
            (Int(_) | UInt(_) | Float(_), Double(_)) => self.convert("double"),
            (Int(_) | UInt(_), _) if other.is_float() => self.convert("float"),
            (Int(_), UInt(_)) => self.convert("uint"),
            _ => self.clone(),
        }
    }

    pub(super) fn unary(&self, operator: &str) -> Self {
        match operator {
            "-" => Int(0).binary("-", self),
            "~" => Int(-1).binary("^", self),
            "!" => Int(0).binary("==", self),
            _ => self.clone(),
        }
    }

    pub(super) fn binary(&self, operator: &str, right: &Self) -> Self {
        if matches!(self, Matrix(_)) || matches!(right, Matrix(_)) {
            return functions::with_matrix(self, operator, right);
        }
        let is_arithmetic = matches!(operator, "+" | "-" | "*" | "/" | "min" | "max");
        let apply = |left: &Self, right: &Self| {
            let is_float = is_arithmetic && (left.is_float() || right.is_float());
            left.scalars(operator, right).unwrap_or_else(if is_float { UnknownFloat } else { Unknown })
        };
        match (self.as_vector(), right.as_vector()) {
            _ if matches!(operator, "==" | "!=") => apply(self, right),
            (Some(left), Some(right)) if left.len() == right.len() => {
                List(left.iter().zip(right).map(|(left, right)| apply(left, right)).collect())
            }
            (Some(parts), _) => List(parts.iter().map(|part| apply(part, right)).collect()),
            (_, Some(parts)) => List(parts.iter().map(|part| apply(self, part)).collect()),
            (None, None) => apply(self, right),
        }
    }

    fn scalars(&self, operator: &str, other: &Self) -> Result<Self, Rc<str>> {
        match operator {
            "&&" => return Ok(Bool(self.integer()? != 0 && other.integer()? != 0)),
            "||" => return Ok(Bool(self.integer()? != 0 || other.integer()? != 0)),
            _ if matches!(self, Inexact { .. }) || matches!(other, Inexact { .. }) => {
                return self.inexact(operator, other);
            }
            _ if matches!(self, Double(_)) || matches!(other, Double(_)) => {
                return floats(self.double()?, operator, other.double()?, Double);
            }
            // Rounding a double's sum, product or quotient gives the float's own.
            _ if matches!(self, Float(_)) || matches!(other, Float(_)) => {
                return floats(self.float()?.into(), operator, other.float()?.into(), |value| Float(value as f32));
            }
            _ => {}
        }
        let is_shift = matches!(operator, "<<" | ">>");
        let unsigned = matches!(self, UInt(_)) || (matches!(other, UInt(_)) && !is_shift);
        let widen = |value: i64| if unsigned { i64::from(value as u32) } else { value };
        let left = widen(self.integer()?);
        let right = widen(other.integer()?);
        let bits = match operator {
            "/" | "%" if right == 0 => return Err("it divides by zero".into()),
            "<<" | ">>" if !(0..32).contains(&right) => return Err(format!("it shifts by {right} bits").into()),
            "+" => left + right,
            "-" => left - right,
            "*" => left.wrapping_mul(right),
            "/" => left / right,
            "%" => left % right,
            "<<" => left << right,
            ">>" => left >> right,
            "&" => left & right,
            "|" => left | right,
            "^" => left ^ right,
            "min" => left.min(right),
            "max" => left.max(right),
            "^^" => return Ok(Bool((left != 0) != (right != 0))),
            _ => return compare(left, operator, right),
        };
        Ok(if unsigned { UInt(bits as u32) } else { Int(bits as i32) })
    }

    /// An operator of which at least one operand is inexact.
    fn inexact(&self, operator: &str, other: &Self) -> Result<Self, Rc<str>> {
        let [low, high] = self.bounds()?;
        let [other_low, other_high] = other.bounds()?;
        let function: fn(f64, f64) -> f64 = match operator {
            "+" => |left, right| left + right,
            "-" => |left, right| left - right,
            "*" => |left, right| left * right,
            "/" if other_low > 0.0 || other_high < 0.0 => |left, right| left / right,
            "min" => f64::min,
            "max" => f64::max,
            _ if operator != "/" && (high < other_low || other_high < low) => return compare(low, operator, other_low),
            _ => return Err(DEPENDS_ON_ROUNDING.into()),
        };
        Ok(functions::approximate(self, other, function))
    }

    pub(crate) fn element(&self, index: &Self) -> Self {
        match (self, index.integer()) {
            _ if self.is_unknown() => self.clone(),
            (Repeated { element, .. }, _) => Self::clone(element),
            (_, Err(cause)) => Unknown(cause),
            (List(parts) | Matrix(parts), Ok(index)) if (0..parts.len() as i64).contains(&index) => {
                parts[index as usize].clone()
            }
            _ => Self::unknown("an index is out of range"),
        }
    }

    /// A method such as `.length()`.
    pub(super) fn method(&self, name: &str) -> Self {
        match (self, self.len()) {
            (Unknown(cause) | UnknownFloat(cause), _) => Unknown(cause.clone()),
            (_, Some(len)) if name == "length" => Int(len as i32),
            _ => Self::unknown(format!("`.{name}()` has no constant value there")),
        }
    }

    /// A struct's member, or a swizzle such as `.x` or `.yx`.
    pub(crate) fn member(&self, name: &str) -> Self {
        let index = |letter| ["xyzw", "rgba", "stpq"].iter().find_map(|letters| letters.find(letter));
        match (self, name.chars().map(index).collect::<Option<Vec<_>>>().as_deref()) {
            _ if self.is_unknown() => self.clone(),
            (Struct(members), _) => {
                members.get(name).cloned().unwrap_or_else(|| Self::unknown(format!("the struct has no `{name}`")))
            }
            (_, Some(&[index])) => self.element(&Int(index as i32)),
            (_, Some(indices)) if indices.len() <= 4 && self.as_vector().is_some() => {
                List(indices.iter().map(|&index| self.element(&Int(index as i32))).collect())
            }
            _ => Self::unknown(format!("`.{name}` is not worked out here")),
        }
    }
}

fn floats(left: f64, operator: &str, right: f64, make: fn(f64) -> Constant) -> Result<Constant, Rc<str>> {
    Ok(make(match operator {
        "+" => left + right,
        "-" => left - right,
        "*" => left * right,
        "/" => left / right,
        "min" => left.min(right),
        "max" => left.max(right),
        _ => return compare(left, operator, right),
    }))
}

fn compare<T: PartialOrd>(left: T, operator: &str, right: T) -> Result<Constant, Rc<str>> {
    Ok(Bool(match operator {
        "<" => left < right,
        ">" => left > right,
        "<=" => left <= right,
        ">=" => left >= right,
        "==" => left == right,
        "!=" => left != right,
        _ => return Err(format!("`{operator}` takes integers").into()),
    }))
}
