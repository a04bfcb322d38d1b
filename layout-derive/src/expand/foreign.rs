//! Guesses from a type's spelling which crate it is from, so that the error for a type with no layout can start with the
//! advice that applies. The guess decides nothing else.

use syn::{GenericArgument, Ident, PathArguments, PathSegment, Type};

/// A vector or matrix, as its name describes it.
struct MathType {
    /// The plain array with the same components.
    plain: String,
    is_matrix: bool,
    /// It is spelt as glam spells it. The matrices of glam have no `Into` for a plain array.
    may_be_glam: bool,
}

/// The first line of advice for a field of type `ty`, in case that has no layout.
pub(super) fn advice(ty: &Type) -> Option<String> {
    let element = element(ty);
    let Type::Path(path) = element else { return None };
    let last = path.path.segments.last()?;
    let name = &last.ident;
    if name == "Texture" || name == "NativeTexture" {
        return Some("a sampler takes the number of its texture unit; use an `i32` in place of each texture".into());
    }
    if ["String", "str", "Option", "PathBuf", "HashMap"].iter().any(|other| name == other) {
        return Some(format!("a shader has no `{name}`; add `#[layout(skip)]` to leave the field out"));
    }
    let MathType { plain, is_matrix, may_be_glam } = MathType::of(&path.path.segments[0].ident, last)?;
    let is_element = !std::ptr::eq(element, ungrouped(ty));
    let is_quaternion = name.to_string().ends_with("Quat");
    let to_array = if is_matrix { "to_cols_array_2d" } else { "to_array" };
    let converted = |method| match is_element {
        true => format!(
            "store each element as a `{plain}`, which its `{method}()` gives, in an `Array<T, N>` if there are 2 to 4"
        ),
        false if method == "to_cols_array_2d" => format!("make the field a `{plain}`, which its `{method}()` gives"),
        false => format!("add `#[layout(as = {plain})]`"),
    };
    let glam = format!(
        "for a `{name}` of glam 0.32, 0.33 or 0.34, turn on layout-runtime's feature `glam-032`, `glam-033` or `glam-034`; \
         any other release has no feature, so {}",
        converted(to_array)
    );
    let others = format!(
        "for a `{name}` of cgmath, nalgebra or mint, {}\n\
         help: nalgebra 0.35 and mint also work unchanged, with layout-runtime's feature `nalgebra` or `mint`",
        converted("into")
    );
    Some(match (may_be_glam, path.path.segments.len()) {
        // The quaternion of nalgebra-glm has no `Into` for a plain array.
        (false, _) if is_quaternion => return None,
        (true, 1) if !is_quaternion => format!("{glam}\nhelp: for one of nalgebra-glm, {}", converted("into")),
        (true, _) => glam,
        (false, _) => others,
    })
}

impl MathType {
    /// `first` starts the type's path, and `last` ends it, as in `glam::IVec3` or `cgmath::Matrix4<f32>`.
    fn of(first: &Ident, last: &PathSegment) -> Option<Self> {
        let name = last.ident.to_string().replace("Quat", "Vec4");
        let (word, size) = name.trim_end_matches('A').split_at_checked(name.find(['2', '3', '4'])?)?;
        let kind = word.trim_start_matches(['D', 'I', 'U', 'T']);
        let argument = match type_argument(last) {
            Some(Type::Path(path)) => path.path.get_ident().map(Ident::to_string),
            _ => None,
        };
        let scalar = match &word[..word.len() - kind.len()] {
            "D" => "f64",
            "I" => "i32",
            "U" => "u32",
            _ => argument.as_deref().unwrap_or("f32"),
        };
        let is_matrix = matches!(kind, "Mat" | "Matrix");
        let is_known = size.len() == 1
            && ["f32", "f64", "i32", "u32"].contains(&scalar)
            && (is_matrix || matches!(kind, "Vec" | "Vector" | "Point"));
        let vector = format!("[{scalar}; {size}]");
        is_known.then(|| Self {
            plain: if is_matrix { format!("[{vector}; {size}]") } else { vector },
            is_matrix,
            may_be_glam: matches!(kind, "Vec" | "Mat") && argument.is_none() && !first.to_string().ends_with("glm"),
        })
    }
}

/// The type inside any arrays, slices and vectors.
fn element(ty: &Type) -> &Type {
    let inner = match ungrouped(ty) {
        Type::Array(array) => Some(&*array.elem),
        Type::Slice(slice) => Some(&*slice.elem),
        Type::Reference(reference) => Some(&*reference.elem),
        Type::Path(path) => {
            let is_container = |last: &&PathSegment| ["Array", "Box", "Vec"].iter().any(|name| last.ident == name);
            path.path.segments.last().filter(is_container).and_then(type_argument)
        }
        _ => None,
    };
    inner.map_or(ungrouped(ty), element)
}

/// A type that a macro has passed on is wrapped in an invisible group.
fn ungrouped(ty: &Type) -> &Type {
    if let Type::Group(group) = ty { ungrouped(&group.elem) } else { ty }
}

fn type_argument(segment: &PathSegment) -> Option<&Type> {
    let PathArguments::AngleBracketed(list) = &segment.arguments else { return None };
    if let GenericArgument::Type(ty) = list.args.first()? { Some(ty) } else { None }
}
