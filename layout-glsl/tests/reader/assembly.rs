//! The text that a driver is given.

use crate::{source, spelled};
use layout_glsl::{AnyCompiler, Header, Options, Piece, ProgramText, Unit};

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

#[test]
fn declarations_come_with_the_text_unless_a_directive_moved() {
    let uniforms = |header: &str, text: &str| {
        let options = Options { defines: vec!["N=3".parse().unwrap()], ..Options::default() };
        let headers = vec![Header::Text(header.into())];
        let program = ProgramText { pieces: vec![Piece::new(source(text))], headers, options };
        let assembled = program.units().unwrap()[0].assemble(&AnyCompiler).unwrap();
        assembled.declarations.map(|shader| spelled(&shader.uniforms))
    };
    assert_eq!(uniforms("uniform int a;", "#version 330\nuniform vec2 b[N];").unwrap(), "int a; vec2[3] b");
    assert_eq!(uniforms("", "#define A\n#version 330\nuniform int a;"), None);
    assert_eq!(uniforms("uniform int a;", "#version 330\n#extension GL_EXT_a : enable"), None);
    assert_eq!(uniforms("", "#version 330\nuniform int a"), None);
}
