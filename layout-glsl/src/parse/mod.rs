//! Tokens to declarations. Of the functions, only the names that they use are read.

mod constants;
mod cursor;
mod implicit;
mod initial;
mod notes;
mod qualifiers;
mod semicolons;
mod types;
mod unfed;
mod usage;
mod values;
mod variables;

use crate::constant::{self, Budget, Constant, Globals, Scope};
use crate::preprocess::Output;
use crate::preprocess::words::{Token, Word};
use crate::{Block, Error, Interface, Options, Packing, Shader, Stage, Struct, Type, Variable, limits};
use cursor::Cursor;
use qualifiers::{Qualifiers, Storage};
use std::collections::{HashMap, HashSet};

/// A statement with one of these outside its brackets must be understood.
const KEYWORDS: [&str; 5] = ["uniform", "buffer", "in", "attribute", "struct"];

struct Parser<'a> {
    output: &'a Output,
    shader: Shader,
    types: HashMap<String, Type>,
    /// The value of each global `const`, and the shape of each other global variable.
    constants: HashMap<Word, Constant>,
    /// The value of each global `const`, as far as basic expressions give it.
    basic_constants: HashMap<Word, Constant>,
    budget: Budget,
    work_group: [Constant; 3],
    basic_work_group: [Constant; 3],
    /// From `layout(..) uniform;` and `layout(..) buffer;`.
    uniform_defaults: Qualifiers,
    buffer_defaults: Qualifiers,
    /// Members so far.
    weight: usize,
    initial_scalars: usize,
    /// The last line whose comment was handed out.
    commented: Option<(u16, u32)>,
    /// Each global `const`, where those are asked for.
    consts: Option<Vec<constants::Declared>>,
    /// The lines of each block and struct.
    bodies: Vec<notes::Body>,
    code: usage::Code<'a>,
    /// The structs that are declared together with a variable that Rust does not feed.
    unfed_structs: HashSet<*const Struct>,
}

pub(crate) fn shader(mut output: Output, options: &Options) -> Result<Shader, Error> {
    let includes = std::mem::take(&mut output.includes);
    let mut parser = Parser {
        output: &output,
        shader: Shader {
            stage: options.stage.or(output.stage),
            vulkan: options.vulkan,
            has_version: output.version.is_some(),
            includes,
            ..Shader::default()
        },
        types: HashMap::new(),
        constants: HashMap::new(),
        basic_constants: HashMap::new(),
        budget: Budget::for_tokens(output.tokens.len()),
        work_group: [const { Constant::UInt(1) }; 3],
        basic_work_group: [const { Constant::UInt(1) }; 3],
        uniform_defaults: Qualifiers::default(),
        buffer_defaults: Qualifiers::default(),
        weight: 0,
        initial_scalars: 0,
        commented: None,
        consts: options.constants.then(Vec::new),
        bodies: Vec::new(),
        code: usage::Code::default(),
        unfed_structs: HashSet::new(),
    };
    if let Some(first) = output.tokens.first() {
        let mut cursor = Cursor::new(&output, &output.tokens, first);
        while !cursor.rest.is_empty() {
            parser.statement(&mut cursor)?;
        }
    }
    parser.shader.constants = parser.named_constants();
    parser.drop_unfed_structs();
    parser.find_indices();
    parser.note_what_was_not_read();
    let mut shader = parser.shader;
    if !shader.blocks.is_empty() {
        let reachable = parser.code.reachable_names(&output.words);
        let is_reachable = |name: &str| output.words.has(name).is_some_and(|word| reachable.contains(word));
        for block in &mut shader.blocks {
            let is_named = block.global_names().any(is_reachable);
            block.is_used = is_named || block.problem.is_some();
        }
    }
    let vulkan_names = ["gl_VertexIndex", "gl_InstanceIndex"].map(|name| output.words.has(name));
    shader.vulkan |= output.tokens.iter().any(|token| vulkan_names.contains(&Some(token.word)));
    if shader.stage != Some(Stage::Vertex) {
        shader.inputs.clear();
    }
    Ok(shader)
}

impl<'a> Parser<'a> {
    /// Takes one declaration or function.
    fn statement(&mut self, cursor: &mut Cursor<'a>) -> Result<(), Error> {
        let mut keyword = None;
        let mut has_value = false;
        let mut previous = "";
        for (index, text) in cursor.outermost() {
            match text {
                ";" => {
                    let statement = cursor.split_off(index);
                    cursor.take();
                    statement.refuse_foreign_characters()?;
                    self.require_one_declaration(statement)?;
                    if has_value {
                        self.code.add_initialised(statement);
                    }
                    // Prototypes, and the like of `precision highp float`, fail here and do not matter.
                    return self.declaration(statement).or_else(|error| {
                        let unknown = self.unknown_qualifier(statement);
                        match keyword {
                            Some(_) => Err(unknown.unwrap_or(error)),
                            None => {
                                self.shader.notes.extend(unknown);
                                Ok(())
                            }
                        }
                    });
                }
                "{" if matches!(previous, ")" | "]") && !has_value => {
                    let header = cursor.split_off(index);
                    self.require_one_declaration(header)?;
                    if let Some(keyword) = keyword {
                        return Err(semicolons::missing_after(header, keyword));
                    }
                    if header.outermost().any(|(_, text)| text == "struct") {
                        let _only_the_struct_matters = self.declaration(header);
                    }
                    let unknown = self.unknown_qualifier(header);
                    self.shader.notes.extend(unknown);
                    cursor.group("{")?.into_iter().for_each(|body| self.code.add_function(header, body));
                    return Ok(());
                }
                "}" | ")" | "]" if !matches!(previous, "{" | "(" | "[") => {
                    cursor.split_off(index);
                    return Err(Error::at(&cursor.place(), format!("this `{text}` closes nothing")));
                }
                "=" => has_value = true,
                // A function's return type may declare a struct, as in `struct S { .. } f()`.
                "(" if !has_value && keyword.is_some_and(|at| cursor.text_at(at) == "struct" && at + 2 < index) => {
                    keyword = None
                }
                // Older GLSL may name a variable or a function `buffer`.
                "buffer" if matches!(cursor.text_at(index + 1), "(" | "=" | "[" | ",") || self.is_type(text) => {}
                _ if KEYWORDS.contains(&text) => keyword = keyword.or(Some(index)),
                _ => {}
            }
            previous = text;
        }
        cursor.refuse_foreign_characters()?;
        self.require_one_declaration(*cursor)?;
        Err(Error::at(&cursor.place(), "what starts here never ends: a `;` or a closing bracket is missing"))
    }

    fn declaration(&mut self, start: Cursor<'_>) -> Result<(), Error> {
        let mut cursor = start;
        let qualifiers = self.qualifiers(&mut cursor)?;
        let is_block = cursor.text_at(1) == "{" && cursor.peek() != "struct";
        match qualifiers.storage {
            Storage::Uniform | Storage::Buffer if cursor.rest.is_empty() => {
                self.note_unknown_layout(&qualifiers, true);
                let defaults = self.defaults(qualifiers.storage);
                defaults.packing = qualifiers.packing.or(defaults.packing);
                defaults.row_major = qualifiers.row_major.or(defaults.row_major);
            }
            Storage::Uniform | Storage::Buffer if is_block => self.block(start, cursor, qualifiers)?,
            Storage::Buffer if qualifiers.buffer_reference => drop(self.buffer_reference(cursor)),
            _ if is_block || cursor.rest.is_empty() => {}
            Storage::Other => self.unfed_variables(start, cursor),
            Storage::In if self.shader.stage.is_some_and(|stage| stage != Stage::Vertex) => {
                self.unfed_variables(start, cursor);
            }
            Storage::None if cursor.rest.len() == 1 => return Err(cursor.expected("a declaration")),
            Storage::None | Storage::In if self.has_unknown_qualifier(cursor) => {}
            storage => {
                if matches!(storage, Storage::In | Storage::Attribute | Storage::Uniform) {
                    self.note_unknown_layout(&qualifiers, false);
                }
                let variables = self.variables(start, cursor, &qualifiers, 0)?;
                let variables = variables.into_iter().filter(|variable| !variable.name.starts_with("gl_"));
                if storage == Storage::Attribute {
                    self.shader.stage.get_or_insert(Stage::Vertex);
                }
                match storage {
                    Storage::In | Storage::Attribute => self.shader.inputs.extend(variables.map(sized)),
                    Storage::Uniform => {
                        for uniform in variables {
                            self.weigh(std::slice::from_ref(&uniform))?;
                            self.add_uniform(uniform);
                        }
                    }
                    _ => {}
                }
            }
        }
        Ok(())
    }

    /// Extensions for other stages bring qualifiers of their own, such as `perprimitiveEXT`.
    fn has_unknown_qualifier(&self, cursor: Cursor<'_>) -> bool {
        ["EXT", "NV", "AMD"].iter().any(|vendor| cursor.peek().ends_with(vendor)) && !self.is_type(cursor.peek())
    }

    fn defaults(&mut self, storage: Storage) -> &mut Qualifiers {
        if storage == Storage::Buffer { &mut self.buffer_defaults } else { &mut self.uniform_defaults }
    }

    fn block(&mut self, start: Cursor<'_>, mut cursor: Cursor<'_>, own: Qualifiers) -> Result<(), Error> {
        let reference = own.buffer_reference.then(|| self.buffer_reference(cursor));
        let token = cursor.token();
        let place = cursor.place();
        let name = cursor.name("the block's name")?;
        let comment = self.comment(start.token(), token);
        let body = cursor.group("{")?.ok_or_else(|| cursor.expected("`{`"))?;
        self.bodies.push(notes::Body::between(token, cursor.token()));
        self.note_unknown_layout(&own, true);
        let has_instance = !cursor.rest.is_empty();
        let instance = has_instance.then(|| cursor.name("the block's instance name")).transpose()?.map(String::from);
        // The members lie where they do, however many blocks there are.
        let lengths = Result::from_iter(self.lengths(&mut cursor)?).unwrap_or_else(|problem| {
            self.shader.notes.push(problem);
            vec![None]
        });
        if !cursor.rest.is_empty() {
            return Err(cursor.expected("`;` after the block"));
        }
        let interface = match own.storage {
            _ if own.push_constant => Interface::PushConstant,
            Storage::Buffer => Interface::Storage,
            _ => Interface::Uniform,
        };
        let defaults = self.defaults(own.storage).clone();
        let packing = own.packing.unwrap_or(match (interface, defaults.packing) {
            (Interface::PushConstant, _) => Packing::Std430,
            (_, Some(packing)) => packing,
            (Interface::Storage, _) if self.shader.vulkan => Packing::Std430,
            _ if self.shader.vulkan => Packing::Std140,
            _ => Packing::Shared,
        });
        let inherited = Qualifiers { row_major: own.row_major.or(defaults.row_major), ..own.clone() };
        let (members, problem) = self.members(body, &inherited, 1);
        self.weigh(&members)?;
        if reference.is_none() {
            self.declare_block(instance.as_deref(), &lengths, &members);
        }

        let is_open = |(index, member): &(usize, &Variable)| {
            let may_be_open = interface == Interface::Storage && index + 1 == members.len();
            member.lengths.iter().skip(usize::from(may_be_open)).any(Option::is_none)
        };
        let open = members.iter().enumerate().find(is_open).map(|(_, member)| variables::open_length(member));
        let scalar = (packing == Packing::Scalar)
            .then(|| Error::at(&place, "`layout(scalar)` has no layout here; use `std430` or `std140`"));
        let problem = reference.or(scalar).or(own.problem).or(problem).or(open);
        let name = name.into();
        let binding = own.binding;
        self.shader.blocks.push(Block {
            name,
            instance,
            interface,
            packing,
            members,
            lengths,
            binding,
            is_used: true,
            place,
            comment,
            problem,
        });
        Ok(())
    }

    /// Declares the type that `cursor` names.
    fn buffer_reference(&mut self, cursor: Cursor<'_>) -> Error {
        let name = cursor.peek();
        let problem = Error::at(&cursor.place(), format!("`{name}` is a buffer reference, which has no layout here"));
        self.types.insert(name.into(), Type::Unknown(problem.clone()));
        problem
    }

    fn weigh(&mut self, variables: &[Variable]) -> Result<(), Error> {
        self.weight = variables.iter().map(Variable::weight).fold(self.weight, usize::saturating_add);
        match variables.last() {
            Some(last) if self.weight > limits::MEMBERS => Err(Error::at(
                &last.place,
                "the shader is past the limit of 250,000 members in its blocks and uniforms",
            )),
            _ => Ok(()),
        }
    }

    /// Keeps `gl_WorkGroupSize` up to date with `local_size_x` and its kin.
    fn work_group_size(&mut self, qualifier: &str, value: Cursor<'_>) {
        let (axis, size) = match qualifier.strip_prefix("local_size_").map(str::as_bytes) {
            Some([axis @ b'x'..=b'z']) => (axis, self.evaluate(value).convert("uint")),
            Some([axis @ b'x'..=b'z', ..]) => {
                (axis, Constant::unknown("the work group's size is a specialization constant"))
            }
            _ => return,
        };
        let axis = usize::from(axis - b'x');
        if !matches!(self.work_group[axis], Constant::Unknown(_)) {
            let basic = self.evaluate_basic(value);
            self.basic_work_group[axis] = if basic.as_literal().is_some() { size.clone() } else { basic };
            self.work_group[axis] = size;
        }
        if let Some(name) = self.output.words.has("gl_WorkGroupSize") {
            self.constants.insert(name, Constant::List(self.work_group.clone().into()));
            self.basic_constants.insert(name, Constant::List(self.basic_work_group.clone().into()));
        }
    }

    fn evaluate(&self, expression: Cursor<'_>) -> Constant {
        self.evaluate_as(expression, false)
    }

    fn evaluate_basic(&self, expression: Cursor<'_>) -> Constant {
        self.evaluate_as(expression, true)
    }

    fn evaluate_as(&self, expression: Cursor<'_>, is_basic: bool) -> Constant {
        let values = if is_basic { &self.basic_constants } else { &self.constants };
        let type_named = &|name: &str| match types::builtin(name) {
            Some(types::Builtin::Value(value)) if !self.types.contains_key(name) => Some(Type::Value(value)),
            _ => self.types.get(name).cloned(),
        };
        let globals = Globals { values, type_named, budget: &self.budget, front: self.output.front, is_basic };
        constant::evaluate(expression.rest, &self.output.words, Scope::Constants(&globals))
    }

    /// A number that is not negative. `what` names it in the error.
    fn count(&self, expression: Cursor<'_>, what: &str) -> Result<u32, Error> {
        let cause = match self.evaluate(expression).integer() {
            Ok(number @ 0..=0x7fff_ffff) => return Ok(number as u32),
            Ok(number) => format!("{number} is out of range"),
            Err(cause) => cause.to_string(),
        };
        let text = self.output.words.spell(expression.rest);
        Err(Error::at(&expression.place(), format!("{what} `{text}` cannot be worked out: {cause}")))
    }

    /// The comment on a declaration. Of several on one line, the first gets it.
    fn comment(&mut self, first: &Token, name: &Token) -> String {
        let line = Some((name.file, name.line));
        if std::mem::replace(&mut self.commented, line) == line || first.file != name.file {
            return String::new();
        }
        self.output.files[usize::from(name.file)].comment(first.line, name.line)
    }
}

/// Makes the type of a variable with an open length unknown.
fn sized(variable: Variable) -> Variable {
    if variable.lengths.contains(&None) && !matches!(variable.ty, Type::Opaque(_)) {
        return Variable { ty: Type::Unknown(variables::open_length(&variable)), ..variable };
    }
    variable
}
