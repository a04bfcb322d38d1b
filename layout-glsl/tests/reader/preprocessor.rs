use crate::{assert_says, source};
use layout_glsl::{Error, Options};

fn run(text: &str) -> Result<String, Error> {
    let options = Options { defines: vec!["GIVEN=4".parse().unwrap(), "FLAG".parse().unwrap()], ..Options::default() };
    Ok(layout_glsl::tokens(&source(text), &options)?.join(" "))
}

#[test]
fn macros_expand() {
    for (text, tokens) in [
        ("GIVEN FLAG", "4 1"),
        ("#define F(a, b) b a\nF((1, 2), F(x, y))", "y x ( 1 , 2 )"),
        ("#define F (a)\nF", "( a )"),
        ("#define F(a) a\nF + F\n(\n1)", "F + 1"),
        ("#define A B\n#define B A x\nA", "A x"),
        ("#define J(a, b) a ## b\n#define K(a, b) J(a, b)\nJ(vec, GIVEN) K(vec, GIVEN) J(, z)", "vecGIVEN vec4 z"),
        ("#define G F\n#define F(a) a a\nG(1)", "1 1"),
        ("#define A 1\n#undef A\nA", "A"),
        ("#define LO\\\nNG 1 \\\n 2\nLONG // a \\\n b", "1 2"),
        ("#define A /*\n*/ 3\nA", "3"),
        ("#version 330\n#line 40\n__LINE__", "40"),
        ("#version 300 es\n__VERSION__ GL_ES", "300 1"),
        ("__VERSION__ GL_ES VULKAN", "110 GL_ES VULKAN"),
        ("#version 450\n#extension GL_A_b : enable\n#extension GL_A_c : disable\nGL_A_b GL_A_c", "1 GL_A_c"),
    ] {
        assert_eq!(run(text).as_deref(), Ok(tokens), "{text}");
    }
}

#[test]
fn conditions_choose() {
    for (text, tokens) in [
        ("#if GIVEN * 2 == 8 && defined FLAG && !defined(NO)\na\n#else\nb\n#endif", "a"),
        ("#if 0\n#error no\n#if (\n#endif\n#elif 1 || 1 / 0\nb\n#elif 1 / 0\nc\n#endif", "b"),
        ("  #  ifndef GIVEN\na\n#endif\nb", "b"),
        ("#if 0\n' \" \u{e9}\n#endif\n#\n#pragma optimize(off)\nb", "b"),
    ] {
        assert_eq!(run(text).as_deref(), Ok(tokens), "{text}");
    }
}

/// The specification leaves these to the compiler, so the outcomes are Mesa's.
#[test]
fn defined_may_come_from_a_macro() {
    for (macros, condition, holds) in [
        ("#define W defined(EMPTY)", "W", true),
        ("#define W defined EMPTY && !defined MISSING", "W", true),
        ("#define W defined(MISSING)", "W", false),
        ("#define W defined(ALIAS)", "W", true),
        ("#define W defined(W)", "W", true),
        ("#define HAS(x) defined(EM ## x)", "HAS(PTY)", true),
        ("#define HAS(x) defined x", "HAS(ALIAS)", false),
        ("#define SAME(x) x\n#define W defined(ALIAS)", "SAME(W)", true),
        ("#define SAME(x) x\n#define W SAME(defined(ALIAS))", "W", true),
    ] {
        let text =
            format!("#define EMPTY\n#define ALIAS MISSING\n{macros}\n#if {condition}\ntrue\n#else\nfalse\n#endif");
        assert_eq!(run(&text), Ok(holds.to_string()), "{text}");
    }
}

#[test]
fn mistakes_name_their_line() {
    for (text, cause) in [
        ("\n#error pick a QUALITY", "pick a QUALITY"),
        ("\n#if 1\n", "#endif"),
        ("\n#endif", "#endif"),
        ("\n#if 1 +\n#endif", ""),
        ("#define F(a) a\nF(1, 2)", "`F`"),
        ("#define F(a) a\nF(1", "`F`"),
        ("#define HAS(x) defined(x)\n#if HAS(GIVEN)\n#endif", "arguments are expanded"),
        ("\n#inclde \"a\"", "inclde"),
    ] {
        assert_says(&run(text).expect_err(text), &["test.glsl:2", cause]);
    }
}
