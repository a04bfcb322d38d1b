//! The outline of the deriving item. rustc has parsed it already, and types and expressions are only
//! passed on, so they stay tokens: any that Rust allows will do, and no parser has to be built.

pub(crate) mod tokens;

use proc_macro2::{Delimiter, Group, Ident, Literal, TokenStream, TokenTree};
use tokens::{Grammar, find, is_mark, is_word, list, separated, stream, ungrouped};

pub(crate) struct Item {
    pub attributes: Vec<Attribute>,
    pub ident: Ident,
    pub parameters: Vec<Parameter>,
    /// What follows `where`.
    pub predicates: TokenStream,
    pub data: Data,
}

pub(crate) enum Data {
    Struct(Vec<Field>),
    Enum(Vec<Variant>),
    /// With its keyword.
    Union(Ident),
}

/// What stands inside `#[..]`.
pub(crate) struct Attribute(pub Vec<TokenTree>);

pub(crate) struct Parameter {
    /// `T`, `N` or `'a`
    pub name: TokenStream,
    /// `None` for a lifetime.
    pub ident: Option<Ident>,
    /// With its bounds, and without its default.
    pub declaration: TokenStream,
}

pub(crate) struct Field {
    pub attributes: Vec<Attribute>,
    /// A name, or a tuple's index.
    pub member: TokenTree,
    pub ty: TokenStream,
}

pub(crate) struct Variant {
    pub attributes: Vec<Attribute>,
    pub ident: Ident,
    pub fields: Option<Group>,
}

impl Attribute {
    pub(crate) fn is(&self, name: &str) -> bool {
        matches!(&self.0[..], [first, rest @ ..] if is_word(first, name) && !rest.first().is_some_and(|next| is_mark(next, ':')))
    }

    pub(crate) fn arguments(&self) -> Option<TokenStream> {
        if let [_, TokenTree::Group(group)] = &self.0[..] { Some(group.stream()) } else { None }
    }
}

impl Item {
    /// `None` for what is no struct, enum or union.
    pub(crate) fn parse(input: TokenStream) -> Option<Self> {
        let (attributes, tokens) = heading(&list(input));
        let [TokenTree::Ident(keyword), rest @ ..] = &tokens[..] else { return None };
        let tokens = ungrouped(rest);
        let [TokenTree::Ident(ident), rest @ ..] = &tokens[..] else { return None };
        let (parameters, rest) = match rest {
            [open, rest @ ..] if is_mark(open, '<') => {
                let close = find(rest, Grammar::Type, |token| is_mark(token, '>'))?;
                (separated(&rest[..close], |_| Grammar::Type), &rest[close + 1..])
            }
            _ => (Vec::new(), rest),
        };
        let (body, clause) = match rest {
            [clause @ .., TokenTree::Group(body)] => (Some(body), clause),
            [TokenTree::Group(body), clause @ .., _semicolon] => (Some(body), clause),
            _ => (None, rest.split_last()?.1),
        };
        let inside = body.map(|body| list(body.stream())).unwrap_or_default();
        let data = match keyword.to_string().as_str() {
            "struct" => Data::Struct(fields(&inside, body.is_some_and(|body| body.delimiter() == Delimiter::Brace))?),
            "enum" => {
                Data::Enum(separated(&inside, |_| Grammar::Expression).into_iter().map(variant).collect::<Option<_>>()?)
            }
            _ => Data::Union(keyword.clone()),
        };
        let parameters = parameters.into_iter().map(parameter).collect::<Option<_>>()?;
        Some(Self {
            attributes,
            ident: ident.clone(),
            parameters,
            predicates: stream(clause.get(1..).unwrap_or_default()),
            data,
        })
    }
}

/// The attributes, and what follows them and the visibility.
fn heading(mut tokens: &[TokenTree]) -> (Vec<Attribute>, Vec<TokenTree>) {
    let mut attributes = Vec::new();
    while let [hash, TokenTree::Group(group), rest @ ..] = tokens {
        if !is_mark(hash, '#') {
            break;
        }
        attributes.push(Attribute(ungrouped(&list(group.stream()))));
        tokens = rest;
    }
    let rest = match tokens {
        [TokenTree::Group(fragment), rest @ ..] if fragment.delimiter() == Delimiter::None => {
            let is_visibility = fragment.stream().into_iter().next().is_none_or(|first| is_word(&first, "pub"));
            if is_visibility { rest } else { tokens }
        }
        [word, TokenTree::Group(scope), rest @ ..] if is_word(word, "pub") && is_scope(scope) => rest,
        [word, rest @ ..] if is_word(word, "pub") => rest,
        _ => tokens,
    };
    (attributes, rest.to_vec())
}

/// Whether this belongs to `pub`, or is the type of a tuple's field.
fn is_scope(group: &Group) -> bool {
    let is_scope = match &list(group.stream())[..] {
        [only] => ["crate", "self", "super"].iter().any(|word| is_word(only, word)),
        [first, ..] => is_word(first, "in"),
        [] => false,
    };
    is_scope && group.delimiter() == Delimiter::Parenthesis
}

fn fields(tokens: &[TokenTree], are_named: bool) -> Option<Vec<Field>> {
    let field = |(index, tokens)| {
        let (attributes, tokens) = heading(tokens);
        if are_named {
            let tokens = ungrouped(&tokens);
            return Some(Field { attributes, member: tokens.first()?.clone(), ty: stream(tokens.get(2..)?) });
        }
        let mut member = Literal::usize_unsuffixed(index);
        member.set_span(tokens.first()?.span());
        Some(Field { attributes, member: member.into(), ty: stream(&tokens) })
    };
    separated(tokens, |_| Grammar::Type).into_iter().enumerate().map(field).collect()
}

fn variant(tokens: &[TokenTree]) -> Option<Variant> {
    let (attributes, tokens) = heading(tokens);
    match &ungrouped(&tokens)[..] {
        [TokenTree::Ident(ident), TokenTree::Group(fields), ..] => {
            Some(Variant { attributes, ident: ident.clone(), fields: Some(fields.clone()) })
        }
        [TokenTree::Ident(ident), ..] => Some(Variant { attributes, ident: ident.clone(), fields: None }),
        _ => None,
    }
}

fn parameter(tokens: &[TokenTree]) -> Option<Parameter> {
    let tokens = ungrouped(&heading(tokens).1);
    let declaration =
        stream(&tokens[..find(&tokens, Grammar::Type, |token| is_mark(token, '=')).unwrap_or(tokens.len())]);
    let named = if is_word(tokens.first()?, "const") { ungrouped(&tokens[1..]) } else { tokens };
    match named.first()? {
        TokenTree::Ident(ident) => {
            Some(Parameter { name: stream(&named[..1]), ident: Some(ident.clone()), declaration })
        }
        _ => Some(Parameter { name: stream(named.get(..2)?), ident: None, declaration }),
    }
}
