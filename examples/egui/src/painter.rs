//! An egui painter. Buffers, attributes, uniforms and draws go through layout-runtime; textures and render
//! state are a renderer's own business.

use egui::epaint::{self, ClippedPrimitive, Rect, TextureId};
use layout_runtime::glow::{self, HasContext};
use layout_runtime::{
    Error, Gpu, IndexStream, PlainUniforms, Primitive, Program, Std140, Vertex, VertexArray, VertexStream, vertex,
};

#[derive(Vertex)]
#[repr(C)]
#[layout(mirror = epaint::Vertex, shader = "shaders/ui.vert")]
struct UiVertex {
    pos: [f32; 2],
    uv: [f32; 2],
    #[layout(cast)]
    color: [u8; 4],
}

#[derive(Std140)]
#[layout(shader("shaders/ui.vert", "shaders/ui.frag", uniforms))]
struct Uniforms {
    #[layout(as = [f32; 2])]
    screen_size: egui::Vec2,
    /// The texture unit.
    picture: i32,
}

pub struct Painter {
    gpu: Gpu,
    program: Program,
    uniforms: PlainUniforms<Uniforms>,
    vertices: VertexStream<UiVertex>,
    indices: IndexStream<u32>,
    array: VertexArray,
}

impl Painter {
    pub fn new(gpu: &Gpu) -> Result<Self, Error> {
        let builder = Program::builder(gpu).vertex(include_str!("../shaders/ui.vert"));
        let program = builder.fragment(include_str!("../shaders/ui.frag")).build()?;
        let vertices = VertexStream::new(gpu, &[])?;
        let indices = IndexStream::new(gpu, &[])?;
        let array = VertexArray::builder(gpu).vertices(&vertices).indices(&indices).build(&program)?;
        Ok(Self { gpu: gpu.clone(), uniforms: PlainUniforms::new(gpu, &program)?, program, vertices, indices, array })
    }

    /// Paints into the bound framebuffer, which has `size` pixels, `scale` to a point.
    pub fn paint(
        &mut self,
        size: [u32; 2],
        scale: f32,
        primitives: &[ClippedPrimitive],
        texture: impl Fn(TextureId) -> Option<glow::Texture>,
    ) -> Result<(), Error> {
        let gl = self.gpu.gl();
        let screen = egui::vec2(size[0] as f32, size[1] as f32);
        // SAFETY: the context is current.
        unsafe {
            gl.viewport(0, 0, size[0] as i32, size[1] as i32);
            gl.enable(glow::SCISSOR_TEST);
            gl.enable(glow::BLEND);
            // egui's colours are premultiplied.
            gl.blend_func_separate(glow::ONE, glow::ONE_MINUS_SRC_ALPHA, glow::ONE_MINUS_DST_ALPHA, glow::ONE);
            gl.active_texture(glow::TEXTURE0);
        }
        self.program.bind();
        self.uniforms.set(&Uniforms { screen_size: screen / scale, picture: 0 })?;
        for ClippedPrimitive { clip_rect, primitive } in primitives {
            let epaint::Primitive::Mesh(mesh) = primitive else { continue };
            let clip = (*clip_rect * scale).intersect(Rect::from_min_size(egui::Pos2::ZERO, screen));
            let [left, top, right, bottom] =
                [clip.left(), clip.top(), clip.right(), clip.bottom()].map(|edge| edge.round() as i32);
            // SAFETY: the context is current, and the texture is one of its own.
            unsafe {
                gl.scissor(left, size[1] as i32 - bottom, (right - left).max(0), (bottom - top).max(0));
                gl.bind_texture(glow::TEXTURE_2D, texture(mesh.texture_id));
            }
            self.vertices.write(vertex::mirror::<UiVertex>(&mesh.vertices))?;
            self.indices.write(&mesh.indices)?;
            self.array.draw(Primitive::Triangles)?;
        }
        // SAFETY: the context is current.
        unsafe { gl.disable(glow::SCISSOR_TEST) };
        Ok(())
    }
}
