//! `layout-bindgen MODULE.wasm FOLDER NAME` writes `NAME.js` and `NAME_bg.wasm`.

use std::error::Error;

fn main() -> Result<(), Box<dyn Error>> {
    let arguments: Vec<_> = std::env::args().skip(1).collect();
    let [module, folder, name] = &arguments[..] else { return Err("give a module, a folder and a name".into()) };
    let mut bindgen = wasm_bindgen_cli_support::Bindgen::new();
    // A test program's `main` must not run: the page calls each test itself.
    bindgen.input_path(module).out_name(name).web(true)?.emit_start(false).omit_default_module_path(false);
    Ok(bindgen.demangle(false).remove_name_section(true).typescript(false).generate(folder)?)
}
