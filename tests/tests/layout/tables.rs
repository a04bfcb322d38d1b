//! The rules that `layout-glsl` and `layout-runtime` must each have, held together.

use layout_glsl::rust::{Holder, letters, type_of};
use layout_glsl::{Options, Source};
use layout_runtime::__private::{Declared, Pairing, compare_names, lay_out, pair_names};

#[test]
fn both_crates_order_names_alike() {
    let mut rng = fastrand::Rng::with_seed(1);
    let mut name =
        || String::from_iter((0..rng.usize(..5)).map(|_| rng.choice("aAzZ_09é".chars().collect::<Vec<_>>()).unwrap()));
    let mut alike = 0;
    for _ in 0..20_000 {
        let left = name();
        let right = name();
        assert_eq!(compare_names(&left, &right), letters(&left).cmp(&letters(&right)), "{left} {right}");
        alike += usize::from(left != right && letters(&left) == letters(&right));
    }
    assert!(alike > 100);
}

#[test]
fn names_pair_alike_at_compile_time_and_at_run_time() {
    let mut rng = fastrand::Rng::with_seed(1);
    let mut some_names = || {
        let mut names = vec!["kd", "Kd", "KD", "k_d", "_kd", "ks", "Ks", "k_s", "k", "uv"];
        rng.shuffle(&mut names);
        names.truncate(rng.usize(..8));
        names
    };
    let mut inexact = 0;
    for _ in 0..5_000 {
        let fields = some_names();
        let members = some_names();
        let mut sorted = members.clone();
        sorted.sort_by_key(|name| letters(name));
        let declared = Vec::from_iter(sorted.iter().map(|name| Declared::handle(name, "", "sampler2D")));
        let mut pairing = Pairing::new(&declared);
        for field in &fields {
            pairing.reserve(field);
        }
        let fields_of_members = pair_names(&members, &fields);
        for (index, (field, at_run_time)) in fields.iter().zip(pair_names(&fields, &members)).enumerate() {
            let at_compile_time = pairing.pair(field).map(|member| sorted[member]);
            assert_eq!(at_compile_time, at_run_time.map(|member| members[member]), "{fields:?} {members:?}");
            // Plain uniforms are paired from the shader's side.
            assert_eq!(fields_of_members.iter().position(|&field| field == Some(index)), at_run_time);
            inexact += usize::from(at_compile_time.is_some_and(|member| member != *field));
        }
    }
    assert!(inexact > 1_000);
}

#[test]
fn both_crates_spell_each_type_alike() {
    let scalars = ["float", "double", "int", "uint", "bool", "int64_t", "uint64_t"].map(String::from);
    let vectors =
        ["", "d", "i", "u", "b", "i64", "u64"].map(|prefix| [2, 3, 4].map(|rows| format!("{prefix}vec{rows}")));
    let sizes = ["2", "2x3", "2x4", "3x2", "3", "3x4", "4x2", "4x3", "4"];
    let matrices = ["", "d"].map(|prefix| sizes.map(|size| format!("{prefix}mat{size}")));
    for ty in [&scalars, vectors.as_flattened(), matrices.as_flattened()].concat() {
        for lengths in ["", "[1]", "[2]", "[4]", "[5]", "[]", "[3][3]", "[][2]", "[2][7]"] {
            let text = format!("layout(std430) buffer B {{ {ty} member{lengths}; }};");
            let shader = layout_glsl::read(&Source::from_text("", &text).unwrap(), &Options::default()).unwrap();
            let read = &shader.blocks[0].members[0];
            let laid_out = &lay_out(&shader.blocks[0], false).unwrap().unwrap().members[0];
            assert_eq!(read.type_name(), format!("{ty}{lengths}"));
            assert_eq!(laid_out.type_name(), format!("{ty}{lengths}"));
            assert_eq!(laid_out.rust_type(), Some(type_of(read, Holder::Block)));
        }
    }
}
