//! Every call that is made on a WebGL context for a while.

use crate::Context;
use std::{cell::RefCell, rc::Rc};
use wasm_bindgen::prelude::*;

/// Hides each method behind one that records, and returns the function that undoes that.
const INSTALL: &str = "
    const isNumber = value => typeof value == 'number';
    const methods = Object.entries(Object.getOwnPropertyDescriptors(WebGL2RenderingContext.prototype))
        .filter(([name, { value }]) => typeof value == 'function' && name != 'constructor');
    for (const [name, { value }] of methods) {
        gl[name] = (...given) => {
            const answer = value.apply(gl, given);
            record(name, new Uint32Array(given.filter(isNumber)), isNumber(answer) ? answer : undefined);
            return answer;
        };
    }
    return () => methods.forEach(([name]) => delete gl[name]);";

/// A call of one of the context's methods.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct WebGlCall {
    /// As JavaScript names it.
    pub method: String,
    /// Those of its arguments that are numbers.
    pub numbers: Vec<u32>,
    /// What it returned, if that is a number.
    pub answer: Option<u32>,
}

impl Context {
    /// The calls that reach the browser's context during `work`.
    pub fn calls_during(&self, work: impl FnOnce()) -> Vec<WebGlCall> {
        let calls = Rc::new(RefCell::new(Vec::new()));
        let recorded = calls.clone();
        let record = Closure::<dyn Fn(String, Vec<u32>, Option<u32>)>::new(move |method, numbers, answer| {
            recorded.borrow_mut().push(WebGlCall { method, numbers, answer });
        });
        let install = js_sys::Function::new_with_args("gl, record", INSTALL);
        let undo: js_sys::Function = install.call2(&JsValue::NULL, &self.owner, record.as_ref()).unwrap().into();
        work();
        undo.call0(&JsValue::NULL).unwrap();
        calls.take()
    }
}
