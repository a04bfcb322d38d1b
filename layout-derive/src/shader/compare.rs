//! Decides what each `shader` of a type is compared with, and by which of its derives.

use super::declared::Writer;
use super::load::{Loaded, listed, load};
use super::request::{ATTRIBUTE_KEYS, Request};
use crate::error::{Error, Result};
use crate::expand::{Standard, call_at, concrete, shapes};
use crate::model::{Model, Struct};
use layout_glsl::rust::{Holder, letters};
use layout_glsl::{Block, Interface, Named, Packing, Stage, Variable};
use proc_macro2::{Literal, TokenStream};
use quote::{ToTokens, quote};
use std::sync::Arc;

/// One file of one `shader`.
struct Target<'a> {
    request: &'a Request,
    literal: &'a TokenStream,
    file: Arc<Loaded>,
    model: &'a Model<'a>,
    structure: &'a Struct<'a>,
    /// Const expressions for whether the type has `Std140`, `Std430` and `Vertex`.
    derives: [TokenStream; 3],
}

/// The checks that the derive of `standard` makes.
pub(crate) fn block(model: &Model<'_>, structure: &Struct<'_>, standard: Standard) -> Result<TokenStream> {
    checks(
        model,
        structure,
        &|target| target.as_block(standard),
        |ty| quote!(<#ty as __layout::Layout<__Rules>>::SHAPE),
    )
}

/// The checks that the derive of `Vertex` makes.
pub(crate) fn vertex(model: &Model<'_>, structure: &Struct<'_>) -> Result<TokenStream> {
    checks(model, structure, &|target| target.as_vertex(), |ty| quote!(<#ty as __layout::Vertex>::ATTRIBUTES))
}

/// That of the GLSL struct which the type is compared with, so that the types around it need not repeat its mistakes.
pub(crate) fn fingerprint(model: &Model<'_>) -> Option<u64> {
    let request = Request::parse(model.attributes.shaders().next()?, ATTRIBUTE_KEYS).ok()?;
    let file = load(&request.files[0], &request.options).ok().filter(|_| request.uniforms.is_none())?;
    let Named::Struct(inner) = file.shader.named(&model.glsl_name())? else { return None };
    // The next number says that the order of the fields was not compared.
    Some(inner.fingerprint() + u64::from(request.reflected.is_some() || file.shader.is_for_uniforms(inner)))
}

fn checks(
    model: &Model<'_>,
    structure: &Struct<'_>,
    compare: &dyn Fn(&Target<'_>) -> Result<TokenStream>,
    derived: fn(&TokenStream) -> TokenStream,
) -> Result<TokenStream> {
    let Some(first) = model.attributes.shaders().next() else { return Ok(TokenStream::new()) };
    let Some(ty) = concrete(model) else {
        let message = "a type with parameters has no one layout to compare; put `shader` on a struct that holds it";
        return Err(Error::new(first, message));
    };
    let [std140, std430] = shapes(&ty);
    let derives = [quote!(#std140.is_some()), quote!(#std430.is_some()), quote!(__layout::Probe::<#ty>::IS_VERTEX)];
    let (mut watched, mut comparisons) = (TokenStream::new(), TokenStream::new());
    for arguments in model.attributes.shaders() {
        let request = &Request::parse(arguments, ATTRIBUTE_KEYS)?;
        for file in &request.files {
            let (literal, file) = (&file.literal, load(file, &request.options)?);
            watched.extend(file.watch());
            comparisons.extend(compare(&Target {
                request,
                literal,
                file,
                model,
                structure,
                derives: derives.clone(),
            })?);
        }
    }
    let report = |(index, tokens): (usize, TokenStream)| {
        let index = Literal::usize_unsuffixed(index);
        call_at(&tokens, quote!(__layout::Finding::report), quote!(__finding, #index))
    };
    let fields =
        structure.members.iter().map(|field| [field.member.to_token_stream(), field.ty.clone()].into_iter().collect());
    let (reports, derived) = (fields.chain([model.item.ident.to_token_stream()]).enumerate().map(report), derived(&ty));
    Ok(quote! {
        #watched
        const _: () = {
            let (__derived, __finding) = (#derived, &mut { __layout::Finding::NONE });
            #comparisons
            if __finding.exists() && __layout::is_sound(#std140) && __layout::is_sound(#std430) { #(#reports)* }
        };
    })
}

/// Members, and how a block lays them out.
struct Layout<'a> {
    standard: Standard,
    members: Vec<&'a Variable>,
    row_major: bool,
}

impl Target<'_> {
    fn refuse(&self, message: impl ToString) -> Error {
        Error::new(self.literal, message.to_string())
    }

    /// A statement that fails unless another derive takes this file on.
    fn leave_to(&self, answers: [&TokenStream; 2], message: &str) -> TokenStream {
        call_at(self.literal, quote!(__layout::require_either), quote!([#(#answers),*], #message))
    }

    fn has_field(&self, variable: &Variable) -> bool {
        self.structure.members.iter().any(|field| letters(&field.glsl_name) == letters(&variable.name))
    }

    fn coverage(&self) -> TokenStream {
        if self.request.partial.is_some() {
            quote!(__layout::Coverage::Partial)
        } else {
            quote!(__layout::Coverage::Whole)
        }
    }

    /// Those that are the type's business must have types that are known.
    fn require_known(
        &self,
        variables: &[Variable],
        problem: fn(&Variable) -> Option<layout_glsl::Error>,
    ) -> Result<()> {
        let mut ours = variables.iter().filter(|variable| self.request.partial.is_none() || self.has_field(variable));
        ours.find_map(problem).map_or(Ok(()), |problem| Err(self.refuse(problem)))
    }

    fn as_block(&self, standard: Standard) -> Result<TokenStream> {
        let (shader, name, [has_std140, _, is_vertex]) = (&self.file.shader, self.model.glsl_name(), &self.derives);
        if self.request.uniforms.is_some() {
            return match standard {
                Standard::Std140 => self.as_uniforms(),
                Standard::Std430 => Ok(self.leave_to([has_std140; 2], "`uniforms` needs `#[derive(Std140)]`")),
            };
        }
        let Some(named) = shader.named(&name) else {
            let names =
                shader.blocks.iter().map(|block| &*block.name).chain(shader.structs.iter().map(|inner| &*inner.name));
            let uniforms =
                if shader.uniforms.is_empty() { "" } else { "; for its plain uniforms, write `shader(.., uniforms)`" };
            let message = format!(
                "{} has no block or struct `{name}`; it has {}\nhelp: `#[layout(name = \"..\")]` gives the type another name in GLSL{uniforms}",
                self.file.name,
                listed(names.filter(|name| !name.is_empty()))
            );
            return if shader.inputs.is_empty() {
                Err(self.refuse(message))
            } else {
                Ok(self.leave_to([is_vertex; 2], &message))
            };
        };
        let mut tokens = self.request.partial.as_ref().map_or_else(TokenStream::new, |_| {
            self.leave_to(
                [is_vertex; 2],
                "`partial` is for a vertex or for `uniforms`; a block needs all of its members",
            )
        });
        tokens.extend(match named {
            Named::Block(block) => self.with_block(block, standard)?,
            Named::Struct(inner) => self.with_struct(inner, standard)?,
        });
        Ok(tokens)
    }

    fn with_block(&self, block: &Block, standard: Standard) -> Result<TokenStream> {
        let fields: Vec<_> = self.structure.members.iter().map(|field| &*field.glsl_name).collect();
        let (members, row_major) = match block.only_struct_for(&fields) {
            Some((inner, member)) => (inner.members.iter().collect(), member.row_major),
            None => (block.members_by_offset(), false),
        };
        let subject = format!("the {} `{}` in {}", block.interface, block.name, block.place);
        match self.standard_of(block)? {
            Some(theirs) => Ok(self.in_order(&subject, &[Layout { standard: theirs, members, row_major }], standard)),
            None => Ok(self.by_name(&subject, members, standard)),
        }
    }

    fn with_struct(&self, inner: &layout_glsl::Struct, standard: Standard) -> Result<TokenStream> {
        inner.problem.as_ref().map_or(Ok(()), |problem| Err(self.refuse(problem)))?;
        let (shader, members) = (&self.file.shader, Vec::from_iter(&inner.members));
        let (subject, uses) = (format!("the struct `{}` in {}", inner.name, inner.place), shader.uses(inner));
        let mut layouts: Vec<Layout<'_>> = Vec::new();
        for found in &uses {
            let Ok(Some(theirs)) = self.standard_of(found.block) else { continue };
            if !layouts.iter().any(|layout| layout.standard == theirs) {
                layouts.push(Layout { standard: theirs, members: members.clone(), row_major: found.member.row_major });
            }
        }
        if let ([], [first, ..]) = (&layouts[..], &uses[..]) {
            self.standard_of(first.block)?;
            return Ok(self.by_name(&subject, members, standard));
        }
        if shader.is_for_uniforms(inner) {
            let members = Writer::slice(members, Holder::Uniform);
            let call = quote!(__finding.uniforms(__derived, #subject, #members, __layout::Coverage::Whole););
            return Ok(self.once(call, standard));
        }
        if layouts.is_empty() {
            let both = [Standard::Std140, Standard::Std430];
            layouts.extend(both.map(|standard| Layout { standard, members: members.clone(), row_major: false }));
        }
        Ok(self.in_order(&subject, &layouts, standard))
    }

    /// `None` for a block that a `ReflectedBuffer` fills.
    fn standard_of(&self, block: &Block) -> Result<Option<Standard>> {
        let Block { name, place, packing, interface, .. } = block;
        block.problem.as_ref().map_or(Ok(()), |problem| Err(self.refuse(problem)))?;
        let fix = match (packing, interface, &self.request.reflected) {
            (_, Interface::Uniform, Some(_)) => return Ok(None),
            (_, _, Some(word)) => {
                return Err(Error::new(
                    word,
                    format!("a `ReflectedBuffer` fills uniform blocks only, and `{name}` is a {interface}"),
                ));
            }
            (Packing::Std140, ..) => return Ok(Some(Standard::Std140)),
            (Packing::Std430, ..) => return Ok(Some(Standard::Std430)),
            (_, Interface::Uniform, _) => {
                "`layout(std140)` to it, or write `shader(.., reflected)` if a `ReflectedBuffer` fills it"
            }
            _ => "`layout(std430)` or `layout(std140)` to it",
        };
        Err(self
            .refuse(format!("`{name}` in {place} is `{packing}`, which leaves the layout to the driver; add {fix}")))
    }

    /// Of a type's two derives, the one whose standard the shader uses compares, and `Std140` if it uses both.
    fn in_order(&self, subject: &str, layouts: &[Layout<'_>], ours: Standard) -> TokenStream {
        let [has_std140, has_std430, _] = &self.derives;
        let own = layouts.iter().find(|layout| layout.standard == ours);
        let Layout { standard: theirs, members, row_major } = own.unwrap_or(&layouts[0]);
        let members = Writer::slice(members.iter().copied(), Holder::Block);
        let around = if *row_major { quote!(RowMajor) } else { quote!(ColumnMajor) };
        let call =
            quote!(__finding.in_order(__derived, #subject, #members, [#ours, #theirs], __layout::Majority::#around););
        match (ours, own.is_some(), layouts.len()) {
            (Standard::Std140, true, _) | (Standard::Std430, true, 1) => call,
            (Standard::Std140, false, _) => quote!(if !#has_std430 { #call }),
            (Standard::Std430, ..) => quote!(if !#has_std140 { #call }),
        }
    }

    fn by_name(&self, subject: &str, members: Vec<&Variable>, standard: Standard) -> TokenStream {
        let members = Writer::slice(members, Holder::Block);
        self.once(quote!(__finding.reflected(__derived, #subject, #members);), standard)
    }

    /// For a comparison that is the same under both standards.
    fn once(&self, call: TokenStream, standard: Standard) -> TokenStream {
        let has_std140 = &self.derives[0];
        if standard == Standard::Std140 { call } else { quote!(if !#has_std140 { #call }) }
    }

    fn as_uniforms(&self) -> Result<TokenStream> {
        let uniforms = &self.file.shader.uniforms;
        self.require_known(uniforms, |uniform| uniform.problem().cloned())?;
        let names = listed(uniforms.iter().map(|uniform| &*uniform.name));
        let subject = format!("the plain uniforms of {} ({names})", self.file.name);
        let (uniforms, coverage) = (Writer::slice(uniforms, Holder::Uniform), self.coverage());
        Ok(quote!(__finding.uniforms(__derived, #subject, #uniforms, #coverage);))
    }

    fn as_vertex(&self) -> Result<TokenStream> {
        let (Loaded { shader, name, .. }, [has_std140, has_std430, _]) = (&*self.file, &self.derives);
        if self.request.uniforms.is_some() || self.request.reflected.is_some() {
            return Ok(self.leave_to([has_std140; 2], "`uniforms` and `reflected` need `#[derive(Std140)]`"));
        }
        let is_declared = shader.named(&self.model.glsl_name()).is_some();
        let cause = match shader.stage {
            Some(Stage::Vertex) if !shader.inputs.is_empty() => None,
            Some(Stage::Vertex) => Some(format!("{name} has no vertex inputs; check the file and its `define`s")),
            Some(stage) => Some(format!("{name} is a {stage}, so it has no vertex inputs; name the vertex shader")),
            None => Some(format!("the name of {name} gives no stage; write `shader(.., stage = vertex)`")),
        };
        if let Some(cause) = cause {
            return Ok(self.leave_to([has_std140, has_std430], &cause));
        }
        self.require_known(&shader.inputs, |input| if input.component > 0 { None } else { input.why_unfed() })?;
        let subject = format!("the inputs of {name} ({})", listed(shader.inputs.iter().map(|input| &*input.name)));
        let (inputs, coverage) = (Writer::slice(&shader.inputs, Holder::Uniform), self.coverage());
        let call = quote!(__finding.inputs(__derived, #subject, #inputs, #coverage););
        // The shader may read the type from a buffer, and take its inputs from another.
        let is_only_stored = is_declared && !shader.inputs.iter().any(|input| self.has_field(input));
        Ok(if is_only_stored { quote!(if !#has_std140 && !#has_std430 { #call }) } else { call })
    }
}
