use crate::inspect;
use layout_inspect::Reordering;

fn size(layout: &str, members: &[String]) -> (usize, Option<Reordering>) {
    let block = &inspect(&format!("layout({layout}) buffer B {{ {} }};", members.concat())).unwrap().unwrap().blocks[0];
    (block.layout.clone().unwrap().unwrap().size, Reordering::of(block))
}

fn smallest(layout: &str, members: &mut [String], from: usize) -> usize {
    let len = members.len();
    let with_next = |next| {
        members.swap(from, next);
        let size = if from + 1 == len { size(layout, members).0 } else { smallest(layout, members, from + 1) };
        members.swap(from, next);
        size
    };
    (from..len).map(with_next).min().unwrap()
}

#[test]
fn the_order_has_the_stated_size_and_none_is_smaller() {
    const TYPES: [&str; 8] = ["float", "vec2", "vec3", "vec4", "mat2", "mat3", "float[3]", "bool"];
    let mut rng = fastrand::Rng::with_seed(1);
    let mut improved = 0;
    for round in 0..200 {
        let layout = ["std140", "std430"][round % 2];
        let mut members = [0, 1, 2, 3].map(|index| format!("{} m{index};", rng.choice(TYPES).unwrap()));
        let (before, found) = size(layout, &members);
        if let Some(found) = &found {
            let reordered = Vec::from_iter(
                found.orders[0].1.iter().map(|name| members[name[1..].parse::<usize>().unwrap()].clone()),
            );
            assert_eq!((size(layout, &reordered).0, before - found.saving), (found.size, found.size));
            improved += 1;
        }
        assert_eq!(found.map_or(before, |found| found.size), smallest(layout, &mut members, 0), "{layout} {members:?}");
    }
    assert!(improved > 20);
}

#[test]
fn placed_members_and_the_open_array_stay() {
    let members = |text: &str| [text.to_owned()];
    assert!(size("std140", &members("float a; layout(offset = 16) vec4 b; float c;")).1.is_none());
    let found = size("std430", &members("float a; vec3 b; vec4 c[];")).1.unwrap();
    assert_eq!(found.orders[0].1, ["b", "a", "c"]);
}
