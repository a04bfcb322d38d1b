//! Notices a shader that is not of the stage that was chosen for it.

use crate::shader::Shader;
use layout_glsl::Stage;
use std::fmt;

/// Names that give a stage away. The stages that may also set `gl_Position` come before the vertex stage.
const NAMES: [(Stage, &[&str]); 6] = [
    (Stage::Compute, &["local_size_x", "gl_GlobalInvocationID"]),
    (Stage::Geometry, &["EmitVertex", "EmitStreamVertex"]),
    (Stage::TessControl, &["gl_out"]),
    (Stage::TessEvaluation, &["gl_TessCoord"]),
    (Stage::Vertex, &["gl_Position", "gl_VertexID", "gl_InstanceID"]),
    (
        Stage::Fragment,
        &["gl_FragCoord", "gl_FragColor", "gl_FragData", "gl_FragDepth", "gl_FrontFacing", "gl_PointCoord", "discard"],
    ),
];

/// Displays as advice to the user.
#[derive(Clone, Copy)]
pub(crate) enum StageHint {
    /// The code uses a name of another stage, and so is read as that stage.
    Certain { stage: Stage, name: &'static str },
    /// A vertex shader has an output and no position. It stays a vertex shader, since transform feedback needs none.
    NoPosition,
}

impl StageHint {
    pub(crate) fn of(shader: &Shader) -> Option<Self> {
        // Functions with no `main` may be meant for several stages.
        let chosen = shader.stage.filter(|_| shader.has(&["main", "("]))?;
        let name_in = |names: &[&'static str]| names.iter().copied().find(|name| shader.has(&[name]));
        if chosen != Stage::Vertex && NAMES.iter().any(|(stage, names)| *stage == chosen && name_in(names).is_some()) {
            return None;
        }
        match NAMES.iter().find_map(|(stage, names)| Some((*stage, name_in(names)?))) {
            Some((stage, name)) => (stage != chosen).then_some(Self::Certain { stage, name }),
            None => (chosen == Stage::Vertex && shader.has(&["out"])).then_some(Self::NoPosition),
        }
    }
}

impl fmt::Display for StageHint {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Certain { stage, name } => {
                write!(f, "This uses `{name}`, so it was read as a {stage}. Choose that under Stage.")
            }
            Self::NoPosition => f.write_str(
                "This never sets `gl_Position`, so it looks like a fragment shader. If it is one, choose fragment \
                 under Stage. Until then it is read as a vertex shader, and each `in` as a vertex attribute.",
            ),
        }
    }
}
