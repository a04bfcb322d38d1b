layout_runtime::shader_types!(text("#ifdef VERTEX\nuniform float gain;\n#endif"));

fn main() {}
