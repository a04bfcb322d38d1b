//! The values of constant expressions, and their operators.

use crate::Literal;
use std::rc::Rc;

#[derive(Clone, Debug)]
pub(crate) enum Constant {
    Int(i32),
    UInt(u32),
    Float(f32),
    Double(f64),
    Bool(bool),
    /// The components of a vector, or the elements of an array.
    List(Rc<[Constant]>),
    /// With the cause. It spoils only what uses it, so `false && unknown` is known.
    Unknown(Rc<str>),
}

use Constant::{Bool, Double, Float, Int, List, UInt, Unknown};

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
            Unknown(ref cause) => Err(cause.clone()),
            Float(_) | Double(_) | List(_) => Err("it is no integer".into()),
        }
    }

    fn double(&self) -> Result<f64, Rc<str>> {
        match *self {
            Float(value) => Ok(value.into()),
            Double(value) => Ok(value),
            _ => self.integer().map(|value| value as f64),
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
            List(_) | Unknown(_) => None,
        }
    }

    /// As the scalar type `name`, component by component.
    pub(crate) fn convert(&self, name: &str) -> Self {
        let converted = match (name, self) {
            (_, List(parts)) if parts.len() <= 4 && !parts.iter().any(|part| matches!(part, List(_))) => {
                Ok(List(parts.iter().map(|part| part.convert(name)).collect()))
            }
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
        converted.unwrap_or_else(Unknown)
    }

    /// As the type that it and `other` both convert to.
    pub(super) fn as_wide_as(&self, other: &Self) -> Self {
        match (self, other) {
            (List(_), List(parts)) => parts.first().map_or_else(|| self.clone(), |part| self.as_wide_as(part)),
            (List(parts), _) => List(parts.iter().map(|part| part.as_wide_as(other)).collect()),
            (Int(_) | UInt(_) | Float(_), Double(_)) => self.convert("double"),
            (Int(_) | UInt(_), Float(_)) => self.convert("float"),
            (Int(_), UInt(_)) => self.convert("uint"),
            _ => self.clone(),
        }
    }

    pub(super) fn unary(self, operator: &str) -> Self {
        match operator {
            "-" => Int(0).binary("-", self),
            "~" => Int(-1).binary("^", self),
            "!" => Int(0).binary("==", self),
            _ => self,
        }
    }

    pub(super) fn binary(self, operator: &str, right: Self) -> Self {
        let is_flat = |parts: &[Self]| parts.len() <= 4 && !parts.iter().any(|part| matches!(part, List(_)));
        let by_component = !matches!(operator, "==" | "!=");
        let result = match (&self, &right) {
            (List(left), List(right)) if by_component && is_flat(left) && left.len() == right.len() => {
                let pairs = left.iter().zip(right.iter());
                Ok(List(
                    pairs.map(|(left, right)| left.clone().scalars(operator, right).unwrap_or_else(Unknown)).collect(),
                ))
            }
            (List(parts), _) if by_component && is_flat(parts) => {
                Ok(List(parts.iter().map(|part| part.scalars(operator, &right).unwrap_or_else(Unknown)).collect()))
            }
            (_, List(parts)) if by_component && is_flat(parts) => {
                Ok(List(parts.iter().map(|part| self.scalars(operator, part).unwrap_or_else(Unknown)).collect()))
            }
            _ => self.scalars(operator, &right),
        };
        result.unwrap_or_else(Unknown)
    }

    fn scalars(&self, operator: &str, other: &Self) -> Result<Self, Rc<str>> {
        match operator {
            "&&" => return Ok(Bool(self.integer()? != 0 && other.integer()? != 0)),
            "||" => return Ok(Bool(self.integer()? != 0 || other.integer()? != 0)),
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

    /// A constructor, or a built-in function whose result is exact on every compiler.
    pub(super) fn call(name: &str, arguments: &[Self]) -> Self {
        let vector = [("vec", "float"), ("ivec", "int"), ("uvec", "uint"), ("bvec", "bool"), ("dvec", "double")]
            .into_iter()
            .find_map(|(prefix, scalar)| Some((name.strip_prefix(prefix)?.parse::<usize>().ok()?, scalar)));
        let components = || {
            arguments
                .iter()
                .flat_map(|value| if let List(parts) = value { &parts[..] } else { std::slice::from_ref(value) })
        };
        match (name, arguments, vector) {
            (_, _, Some((len @ 2..=4, scalar))) => {
                let repeats = if components().nth(1).is_none() { len } else { 1 };
                List(
                    std::iter::repeat_n(components(), repeats)
                        .flatten()
                        .take(len)
                        .map(|part| part.convert(scalar))
                        .collect(),
                )
            }
            ("int" | "uint" | "float" | "double" | "bool", [value], _) => {
                components().next().unwrap_or(value).convert(name)
            }
            ("min" | "max", [left, right], _) => left.clone().binary(name, right.clone()),
            ("clamp", [value, low, high], _) => value.clone().binary("max", low.clone()).binary("min", high.clone()),
            ("abs", [value], _) => value.clone().binary("max", value.clone().unary("-")),
            ("floor", [Float(value)], _) => Float(value.floor()),
            ("ceil", [Float(value)], _) => Float(value.ceil()),
            ("trunc", [Float(value)], _) => Float(value.trunc()),
            _ => Self::unknown(format!("`{name}(..)` is not worked out here")),
        }
    }

    pub(super) fn element(&self, index: &Self) -> Self {
        match (self, index.integer()) {
            (Unknown(_), _) => self.clone(),
            (_, Err(cause)) => Unknown(cause),
            (List(parts), Ok(index)) if (0..parts.len() as i64).contains(&index) => parts[index as usize].clone(),
            _ => Self::unknown("an index is out of range"),
        }
    }

    /// `.x`, `.yx` or `.length`
    pub(super) fn member(&self, name: &str) -> Self {
        let index = |letter| ["xyzw", "rgba", "stpq"].iter().find_map(|letters| letters.find(letter));
        match (self, name.chars().map(index).collect::<Option<Vec<_>>>().as_deref()) {
            (Unknown(_), _) => self.clone(),
            (List(parts), _) if name == "length" => Int(parts.len() as i32),
            (_, Some(&[index])) => self.element(&Int(index as i32)),
            (_, Some(indices)) if indices.len() <= 4 => {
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
