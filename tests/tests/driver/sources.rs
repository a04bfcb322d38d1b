//! Macros, headers, includes and `#line`, with errors on the true line.

use crate::firsts;
use layout_tests::{Canvas, Context, assert_refused, on_every_context};

on_every_context!(macros_and_a_header, line_directives);
#[cfg(not(target_family = "wasm"))]
on_every_context!(includes);

fn macros_and_a_header(context: &Context) {
    let builder = || context.probe_stages("uint seen() { return twice(COUNT); }", "seen()");
    let header = "highp uint twice(highp uint n) { return FACTOR * n; }";
    let program = builder().define("COUNT", "4u").define("FACTOR", "2u").header(header).build().unwrap();
    program.bind();
    assert_eq!(firsts(Canvas::new(&context.gpu).probe(&program, 1)), [8]);

    assert_refused(
        builder().define("FACTOR", "2u").header(header).build(),
        &["<vertex shader>:4: error", "twice(COUNT)"],
    );
    assert_refused(builder().define("COUNT", "4u").header(&format!("\n{header}")).build(), &["<header>:2: error"]);
    assert_refused(builder().define("A B", 1).build(), &["`A B` cannot name a macro"]);
    assert_refused(builder().define("A", "1\nvoid main() {}").build(), &["one line"]);

    // The header's version replaces the source's, which no driver has.
    let versioned = |text: &str| format!("// comment\n#version 459\n{text}");
    let builder = layout_runtime::Program::builder(&context.gpu).header(&context.glsl(""));
    builder.vertex(&versioned("void main() { gl_Position = vec4(0); }")).fragment("void main() {}").build().unwrap();
}

fn line_directives(context: &Context) {
    for directives in ["#line 1 7\n\n", "#line 1\n#line 1\n", "#define AT 90\n#line AT\n"] {
        let vertex = format!("{directives}void main() {{ oops(); }}\n#line 1 8\n// later\n// lines\n// again");
        assert_refused(
            context.stages(&vertex, "void main() {}").build(),
            &["<vertex shader>:5: error", "5 | void main() { oops(); }"],
        );
    }
}

#[cfg(not(target_family = "wasm"))]
fn includes(context: &Context) {
    let folder = tempfile::tempdir().unwrap();
    let write = |name: &str, text: &str| std::fs::write(folder.path().join(name), text).unwrap();
    write("a.glsl", "\u{feff}#pragma once\r\n#include \"b.glsl\"\r\nuint a() { return b() + 1u; }");
    write("b.glsl", "#ifndef B\n#define B\n#include <a.glsl>\nuint b() { return 4u; }\n#endif\n");
    write("bad.glsl", "// fine\nuint bad() { return nope; }\n");
    let build = |lines: &str| context.probe_stages(&format!("{lines}\n"), "a()").include(folder.path()).build();

    let program = build(
        "#extension GL_GOOGLE_include_directive : require\n#include <a.glsl>\n#include \"b.glsl\"\n#if 0\n#include <none>\n#endif",
    );
    let program = program.unwrap();
    program.bind();
    assert_eq!(firsts(Canvas::new(&context.gpu).probe(&program, 1)), [5]);
    assert_refused(build("#include <a.glsl>\n#include <bad.glsl>"), &["bad.glsl:2: error", "2 | uint bad()"]);
    assert_refused(build("#include <a.glsl>\nuint c() { return nope; }"), &["<vertex shader>:5: error"]);
    assert_refused(build("#include <none.glsl>"), &["<vertex shader>:4", "cannot find <none.glsl>"]);
}
