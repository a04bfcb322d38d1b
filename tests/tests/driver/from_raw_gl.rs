//! The examples of docs/from-raw-gl.md, with their shaders, as they stand there, each down to its pixels.

use layout_runtime::glow::{self, HasContext};
use layout_tests::{Canvas, Context, on_every_context};

macro_rules! shader {
    ($index:literal) => {
        include_str!(concat!(env!("OUT_DIR"), "/from-raw-gl", $index, ".glsl"))
    };
}

/// Two pixels by two, which the picture fills from the bottom left.
const PICTURE: [[u8; 4]; 4] = [[255, 0, 0, 255], [0, 255, 0, 255], [0, 0, 255, 255], [200, 100, 50, 255]];

mod texture {
    use super::{Canvas, Context, PICTURE, on_every_context};

    include!(concat!(env!("OUT_DIR"), "/from-raw-gl0.rs"));

    on_every_context!(the_quad_shows_the_picture, two_lights_shine_on_it);

    mod material {
        include!(concat!(env!("OUT_DIR"), "/from-raw-gl1.rs"));

        pub(super) fn set(gpu: &Gpu, program: &Program) {
            light_up(&connect(gpu, program).unwrap()).unwrap();
        }
    }

    fn the_quad_shows_the_picture(context: &Context) {
        let gpu = &context.gpu;
        let program = context.desktop_program(shader!(0), shader!(1));
        let texture = load_texture(gpu.gl(), 2, PICTURE.as_flattened()).unwrap();
        let quad = quad(gpu, &program).unwrap();
        assert_eq!(Canvas::colors(gpu, || draw_picture(gpu, &program, &quad, texture).unwrap()), PICTURE);
    }

    fn two_lights_shine_on_it(context: &Context) {
        let gpu = &context.gpu;
        let program = context.desktop_program(shader!(0), shader!(2));
        // SAFETY: the context is current.
        unsafe { gpu.gl().active_texture(glow::TEXTURE1) };
        load_texture(gpu.gl(), 1, &PICTURE[3]).unwrap();
        material::set(gpu, &program);
        program.bind();
        // The red light is straight above. The other is at 45 degrees, whose cosine squared is a half.
        for color in Canvas::colors(gpu, || quad(gpu, &program).unwrap().draw(Primitive::Triangles).unwrap()) {
            assert!(color.iter().zip([200, 50, 10, 255]).all(|(seen, right)| seen.abs_diff(right) <= 1), "{color:?}");
        }
    }
}

mod skybox {
    use super::{Canvas, Context, on_every_context};
    use glam::{Vec3, Vec4};

    include!(concat!(env!("OUT_DIR"), "/from-raw-gl2.rs"));

    on_every_context!(each_face_is_in_its_direction);

    fn each_face_is_in_its_direction(context: &Context) {
        let gpu = &context.gpu;
        let gl = gpu.gl();
        let color = |face: u8| [40 * face, 255, 0, 255];
        let cube_map = super::cube_map(gl, [0, 1, 2, 3, 4, 5].map(color));
        let skybox = Skybox::new(gpu, context.desktop_program(shader!(3), shader!(4))).unwrap();
        // A field of view of 90 degrees, with no far plane.
        let projection = Mat4::from_cols(Vec4::X, Vec4::Y, Vec4::new(0.0, 0.0, -1.0, -1.0), -0.2 * Vec4::Z);
        // SAFETY: the context is current. A tutorial has turned culling on by the time that it reaches skyboxes.
        unsafe { gl.enable(glow::CULL_FACE) };
        // GL numbers the faces in this order.
        for (face, forward) in (0..).zip([Vec3::X, -Vec3::X, Vec3::Y, -Vec3::Y, Vec3::Z, -Vec3::Z]) {
            let turn = glam::Quat::from_rotation_arc(-Vec3::Z, forward);
            let view = Mat4::from_rotation_translation(turn, Vec3::splat(50.0)).inverse();
            let colors = Canvas::colors(gpu, || skybox.draw(gl, cube_map, projection, view).unwrap());
            assert_eq!(colors, [color(face); 4], "looking along {forward}");
        }
    }
}

/// A cube map with one pixel for each face.
fn cube_map(gl: &glow::Context, faces: [[u8; 4]; 6]) -> glow::Texture {
    // SAFETY: the context is current, and each face has its one pixel.
    unsafe {
        let texture = gl.create_texture().unwrap();
        gl.bind_texture(glow::TEXTURE_CUBE_MAP, Some(texture));
        for (target, face) in (glow::TEXTURE_CUBE_MAP_POSITIVE_X..).zip(&faces) {
            let pixel = glow::PixelUnpackData::Slice(Some(face));
            gl.tex_image_2d(target, 0, glow::RGBA8 as i32, 1, 1, 0, glow::RGBA, glow::UNSIGNED_BYTE, pixel);
        }
        gl.tex_parameter_i32(glow::TEXTURE_CUBE_MAP, glow::TEXTURE_MIN_FILTER, glow::NEAREST as i32);
        gl.tex_parameter_i32(glow::TEXTURE_CUBE_MAP, glow::TEXTURE_MAG_FILTER, glow::NEAREST as i32);
        texture
    }
}

mod math {
    use super::{Canvas, Context, on_every_context};
    use crate::bits;
    use layout_runtime::PlainUniforms;

    include!(concat!(env!("OUT_DIR"), "/from-raw-gl3.rs"));

    on_every_context!(each_library_moves_a_point);

    fn each_library_moves_a_point(context: &Context) {
        let gpu = &context.gpu;
        let canvas = Canvas::new(gpu);
        let program = context.probe("uniform mat4 view; uniform vec3 eye;", "floatBitsToUint(view * vec4(eye, 1))");
        let assert_moved_to = |x| assert_eq!(canvas.probe(&program, 1), [bits([x, 2.0, 3.0, 1.0])]);

        let view = nalgebra_glm::translation(&nalgebra_glm::vec3(10.0, 0.0, 0.0));
        let value = WithNalgebraGlm { view, eye: nalgebra_glm::vec3(1.0, 2.0, 3.0) };
        PlainUniforms::new(gpu, &program).unwrap().set(&value).unwrap();
        assert_moved_to(11.0);

        let shift = |x| cgmath::Matrix4::from_translation(cgmath::vec3(x, 0.0, 0.0));
        let value = WithCgmath { view: shift(20.0), eye: cgmath::point3(2.0, 2.0, 3.0) };
        PlainUniforms::new(gpu, &program).unwrap().set(&value).unwrap();
        assert_moved_to(22.0);
        set_view(&program, shift(30.0)).unwrap();
        assert_moved_to(32.0);

        let view = glam_030::Mat4::from_translation(glam_030::vec3(40.0, 0.0, 0.0));
        PlainUniforms::new(gpu, &program).unwrap().set(&with_older_glam(view, glam_030::vec3(4.0, 2.0, 3.0))).unwrap();
        assert_moved_to(44.0);
    }
}
