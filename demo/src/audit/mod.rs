//! Each derived layout beside what the driver says.

mod blocks;
mod vertices;

use layout_runtime::{Gpu, glow::HasContext};
use std::fmt;

/// Collects tables.
pub struct Audit<'a> {
    gpu: &'a Gpu,
    vertex_attribute: Box<dyn Fn(u32, u32) -> u32 + 'a>,
    tables: Vec<Table>,
}

/// One block or vertex type. Displays in aligned columns.
pub struct Table {
    /// What it is about.
    pub title: String,
    /// Over each row's name and its two sides.
    pub headings: [&'static str; 3],
    /// One for each member.
    pub rows: Vec<Row>,
}

/// One member, as both sides have it.
pub struct Row {
    /// Its path.
    pub name: String,
    /// Our side.
    pub derived: String,
    /// The driver's side.
    pub queried: String,
}

impl<'a> Audit<'a> {
    /// With no tables yet.
    pub fn new(gpu: &'a Gpu) -> Self {
        Self::asking(gpu, move |location, parameter| {
            let mut value = [0.0];
            // SAFETY: the context is current, and each parameter that is asked for is one number.
            unsafe { gpu.gl().get_vertex_attrib_parameter_f32_slice(location, parameter, &mut value) };
            value[0] as u32
        })
    }

    /// With the host's own `glGetVertexAttrib`, which glow lacks in a browser.
    pub fn asking(gpu: &'a Gpu, vertex_attribute: impl Fn(u32, u32) -> u32 + 'a) -> Self {
        Self { gpu, vertex_attribute: Box::new(vertex_attribute), tables: Vec::new() }
    }

    /// Adds a table.
    pub fn table(&mut self, title: &str, headings: [&'static str; 3], rows: Vec<Row>) {
        self.tables.push(Table { title: title.into(), headings, rows });
    }

    /// The tables that were added since the last call.
    pub fn take(&mut self) -> Vec<Table> {
        std::mem::take(&mut self.tables)
    }
}

impl Row {
    /// Whether both sides are the same.
    pub fn agrees(&self) -> bool {
        self.derived == self.queried
    }
}

impl Table {
    /// How many rows do not agree.
    pub fn differences(&self) -> usize {
        self.rows.iter().filter(|row| !row.agrees()).count()
    }
}

impl fmt::Display for Table {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { title, headings, rows } = self;
        let width = |column: usize, cell: fn(&Row) -> &String| {
            rows.iter().map(|row| cell(row).len()).fold(headings[column].len(), usize::max)
        };
        let first = width(0, |row| &row.name);
        let second = width(1, |row| &row.derived);
        let third = width(2, |row| &row.queried);
        writeln!(f, "{title}\n  {:first$}   {:second$}   {}", headings[0], headings[1], headings[2])?;
        rows.iter().try_for_each(|row @ Row { name, derived, queried }| {
            let verdict = if row.agrees() { "ok" } else { "DIFFERS" };
            writeln!(f, "  {name:first$}   {derived:second$}   {queried:third$}   {verdict}")
        })
    }
}

#[cfg(test)]
mod tests {
    use super::Audit;
    use crate::{glsl::Glsl, meshes::Mesh};
    use layout_runtime::{Gpu, Std140, Vertex};

    #[test]
    fn differences_are_counted() {
        #[derive(Std140, Vertex)]
        struct Wrong {
            position: [f32; 2],
        }
        let gpu = Gpu::headless().unwrap();
        let vertex = "layout(location = 0) in vec4 position; layout(std140) uniform B { float extra; vec2 Position; };
            void main() { gl_Position = position * extra; }";
        let program = Glsl::V330.program(&gpu, vertex, "void main() {}").unwrap();
        let mut audit = Audit::new(&gpu);
        audit.uniform_block::<Wrong>(&program, "B").unwrap();
        assert_eq!(audit.take()[0].differences(), 2);
        audit.vertices::<Wrong>(&program, &Mesh::cube().upload(&gpu, &program).unwrap(), 0).unwrap();
        assert_eq!(audit.take()[0].differences(), 1);
    }
}
