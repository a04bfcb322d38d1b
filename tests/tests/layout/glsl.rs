use layout_runtime::{Array, GlslOptions, Std140, Std430, Vertex, std140, std430, vertex};
use layout_tests::assert_refused;

#[derive(Std140, Std430)]
struct Cone {
    angle: f32,
}

#[derive(Std140, Std430)]
#[layout(name = "Lamp")]
struct Light {
    cone: Cone,
    #[layout(row_major)]
    basis: [[f32; 3]; 2],
}

#[derive(Std140)]
struct Holder<T> {
    held: T,
}

#[test]
fn structs_come_once_and_in_order() {
    #[derive(Std140)]
    #[layout(prefix = "u_")]
    struct Scene {
        lights: [[Light; 2]; 3],
        #[layout(name = "Spare", offset = 512, align = 64)]
        spare: Cone,
        weights: Array<f64, 2>,
    }
    assert_eq!(
        std140::glsl_with::<Scene>(&GlslOptions::new().instance("scene").binding(3)).unwrap(),
        "struct Cone {
    float angle;
};

struct Lamp {
    Cone cone;
    mat2x3 basis;
};

layout(std140, binding = 3) uniform Scene {
    layout(row_major) Lamp u_lights[3][2];
    layout(offset = 512, align = 64) Cone Spare;
    double u_weights[2];
} scene;
"
    );
}

#[test]
fn bare_values_and_storage_blocks() {
    let named = GlslOptions::new().name("Ids");
    assert_eq!(std430::glsl_with::<[u32]>(&named).unwrap(), "layout(std430) buffer Ids {\n    uint data[];\n};\n");
    assert!(std140::glsl::<Vec<u32>>().unwrap().starts_with("layout(std140) buffer Block"));
    assert!(
        std140::glsl_with::<Cone>(&GlslOptions::new().storage()).unwrap().starts_with("layout(std140) buffer Cone")
    );
}

#[test]
fn reserved_names_are_refused() {
    macro_rules! refused {
        ($($name:ident $why:literal,)*) => {$({
            #[derive(Std140, Vertex)]
            #[allow(non_snake_case)]
            struct S {
                $name: f32,
            }
            let parts = [stringify!($name), $why, "name = "];
            assert_refused(std140::glsl::<S>(), &parts);
            assert_refused(vertex::glsl::<S>(), &parts);
        })*};
    }
    refused! {
        input "reserved", sample "reserved", filter "reserved", dmat2x3 "reserved", usampler2DArray "reserved",
        gl_x "prefix", a__b "underscores", größe "ASCII", main "entry point",
    }
    for name in ["", "1st", "a; b", "a\nb", "a\0"] {
        assert_refused(std140::glsl_with::<Cone>(&GlslOptions::new().instance(name)), &["not a GLSL identifier"]);
    }
    for name in ["image", "vec5", "material", "sampler2", "inputs"] {
        assert!(std140::glsl_with::<Cone>(&GlslOptions::new().instance(name)).is_ok(), "{name}");
    }
}

#[test]
fn collisions_are_refused() {
    #[derive(Std140)]
    struct Two {
        a: Holder<f32>,
        b: Holder<u32>,
    }
    #[derive(Std140)]
    struct Shadowing {
        #[layout(name = "Cone")]
        cone: Cone,
    }
    assert_refused(std140::glsl::<Two>(), &["`Holder`", "a struct with other members"]);
    assert_refused(std140::glsl::<Holder<Holder<f32>>>(), &["`Holder`", "the block"]);
    assert_refused(std140::glsl::<Shadowing>(), &["`Cone`", "a member"]);
    assert_refused(std140::glsl_with::<Cone>(&GlslOptions::new().instance("Cone")), &["instance"]);
}

#[test]
fn what_glsl_cannot_express_is_refused() {
    #[derive(Std140)]
    struct Placed {
        #[layout(offset = 16)]
        late: f32,
    }
    #[derive(Std140)]
    struct Mixed {
        light: Light,
        by_column: [[f32; 2]; 2],
    }
    assert_refused(std140::glsl::<Holder<Placed>>(), &["`Placed.late`", "`offset`"]);
    assert_refused(std140::glsl::<Holder<Mixed>>(), &["`Holder.held.light.basis`", "`row_major`"]);
    assert!(std140::glsl::<Mixed>().is_ok());
}
