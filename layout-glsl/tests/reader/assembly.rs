//! The text that a driver is given.

use crate::source;
use layout_glsl::{AnyCompiler, Options, Unit};

fn assembled(text: &str) -> String {
    Unit::of(&source(text), &Options::default()).assemble(&AnyCompiler).unwrap().text
}

#[test]
fn the_version_moves_to_the_first_line_and_no_code_moves() {
    for (text, expected) in [
        ("#version 330\ncode", "#version 330\ncode\n"),
        ("\n  #version 330", "#version 330\n\n"),
        ("/*/ a\n*/ // b\n # version 330 // c\ncode", "# version 330  \n\n\ncode\n"),
        ("\n#version 330 /* a\nb */\ncode", "#version 330  \n\n\ncode\n"),
        ("\n#version 300 \\\nes\ncode", "#version 300 es\n\n\ncode\n"),
        ("// a \\\n#version 100\n#version 330\ncode", "#version 330\n\n\ncode\n"),
        ("// #version 330\ncode", "// #version 330\ncode\n"),
    ] {
        assert_eq!(assembled(text), expected, "{text:?}");
    }
}
