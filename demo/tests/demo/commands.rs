use crate::{Outcome, Picture, demo_in};

fn demo(arguments: &[&str], environment: &[(&str, &str)]) -> Outcome {
    demo_in(tempfile::tempdir().unwrap().path(), arguments, environment)
}

#[test]
fn no_arguments_does_everything() {
    let folder = tempfile::tempdir().unwrap();
    let parts = [
        "GL version",
        "renderer",
        "float[3] at 96, stride 16",
        "int at 148",
        "agree with the driver",
        "`Careless`",
        "in a ReflectedBuffer",
    ];
    let outcome = demo_in(folder.path(), &[], &[]).expect(0, &parts);
    let paths: Vec<_> = outcome
        .out
        .lines()
        .filter(|line| line.ends_with(".png"))
        .map(|line| line.split_once(": ").unwrap().1)
        .collect();
    assert_eq!(paths.len(), 9);
    let ending: Vec<_> = outcome.out.lines().rev().take(11).collect();
    assert!(ending[0].ends_with(".png") && ending[10].ends_with("agree with the driver"), "{ending:?}");
    assert!(paths.iter().all(|path| Picture::load(path.as_ref()).width == 960));
}

#[test]
fn verify_writes_nothing_and_passes_on_es() {
    let folder = tempfile::tempdir().unwrap();
    demo_in(folder.path(), &["verify", "--api", "gles"], &[])
        .expect(0, &["OpenGL ES", "storage block Fountain", "agree"]);
    assert_eq!(folder.path().read_dir().unwrap().count(), 0);
}

#[test]
fn old_versions_say_what_is_left_out() {
    let left_out = "particles: left out, since OpenGL 3.3 has no compute shaders";
    demo(&[], &[("MESA_GL_VERSION_OVERRIDE", "3.3")]).expect(0, &[left_out, "torus.png"]);
    demo(&["--api", "gles"], &[("MESA_GLES_VERSION_OVERRIDE", "3.0")]).expect(0, &["particles: left out", "torus.png"]);
}

#[test]
fn no_gl_says_what_to_install() {
    demo(&[], &[("__EGL_VENDOR_LIBRARY_FILENAMES", "/nonexistent")]).expect(3, &["apt-get install libegl1"]);
}

#[test]
fn no_display_says_so() {
    demo(&["show", "torus"], &[]).expect(3, &["no display", "`render`"]);
}

#[test]
fn wrong_command_lines_are_refused() {
    for size in ["0x5", "640", "9000x1", "-1x1", "99999999999x2"] {
        demo(&["render", &format!("--size={size}")], &[]).expect(2, &["960x720"]);
    }
    demo(&["render", "teapot"], &[]).expect(2, &["ubo-cubes"]);
    demo(&["--help"], &[]).expect(0, &["Exit codes", "inspect"]);
}

#[test]
fn the_smallest_size_works_and_a_blocked_folder_is_named() {
    let folder = tempfile::tempdir().unwrap();
    demo_in(folder.path(), &["render", "--size", "1x1", "--out", "a/b"], &[]).expect(0, &[]);
    demo_in(folder.path(), &["render", "--out", "a/b/torus.png"], &[]).expect(4, &["cannot write a/b/torus.png"]);
}
