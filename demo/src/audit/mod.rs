//! The `verify` command: each derived layout beside what the driver says.

mod blocks;
mod example_block;
mod vertices;

use crate::failure::Failure;
use crate::scenes::SceneName;
use clap::ValueEnum;
use layout_runtime::Gpu;

/// Prints tables, and counts the rows whose sides differ.
pub(crate) struct Audit<'a> {
    gpu: &'a Gpu,
    rows: usize,
    differences: usize,
}

struct Row {
    name: String,
    derived: String,
    queried: String,
}

pub(crate) fn run(gpu: &Gpu) -> Result<(), Failure> {
    let mut audit = Audit { gpu, rows: 0, differences: 0 };
    example_block::check(&mut audit)?;
    for name in SceneName::value_variants() {
        say!("== {name}")?;
        name.open_or_report(gpu)?.map_or(Ok(()), |scene| scene.audit(&mut audit))?;
    }
    if audit.differences > 0 {
        return Err(Failure::Differences(audit.differences));
    }
    say!("all {} rows agree with the driver\n", audit.rows)
}

impl Audit<'_> {
    fn table(&mut self, title: &str, headings: [&str; 3], rows: &[Row]) -> Result<(), Failure> {
        let width = |column: usize, cell: fn(&Row) -> &String| {
            rows.iter().map(|row| cell(row).len()).fold(headings[column].len(), usize::max)
        };
        let (first, second, third) =
            (width(0, |row| &row.name), width(1, |row| &row.derived), width(2, |row| &row.queried));
        say!("{title}\n  {:first$}   {:second$}   {}", headings[0], headings[1], headings[2])?;
        for Row { name, derived, queried } in rows {
            self.rows += 1;
            self.differences += usize::from(derived != queried);
            say!(
                "  {name:first$}   {derived:second$}   {queried:third$}   {}",
                if derived == queried { "ok" } else { "DIFFERS" }
            )?;
        }
        say!("")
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
        let mut audit = Audit { gpu: &gpu, rows: 0, differences: 0 };
        audit.uniform_block::<Wrong>(&program, "B").unwrap();
        assert_eq!(audit.differences, 2);
        audit.vertices::<Wrong>(&program, &Mesh::cube().upload(&gpu, &program).unwrap(), 0).unwrap();
        assert_eq!(audit.differences, 3);
    }
}
