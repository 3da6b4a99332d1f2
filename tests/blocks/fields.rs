//! The examples of Viroli and Damiani, "A Calculus of Self-stabilising Computational Fields".

use xc_runtime::stabilisation::Trials;

use crate::*;

/// The paper's integers have a top, and this one is small enough to count up to.
const INF: u8 = 40;

fn add(a: u8, b: u8) -> u8 {
    (a + b).min(INF)
}

#[aggregate(stabilising)]
fn grad(i: u8) -> u8 {
    spread(i, |x: u8| add(x, 1))
}

/// A blocked device keeps its own `i`, and takes nothing from its neighbours.
#[aggregate(stabilising)]
fn gradobs(i: u8, open: bool) -> u8 {
    spread(i, move |x: u8| if open { add(x, 1) } else { INF })
}

#[aggregate(stabilising)]
fn gradcast(i: u8, j: u8) -> (u8, u8) {
    spread(
        (i, j),
        |(x, j): (u8, u8)| if x + 1 < INF { (x + 1, j) } else { (INF, INF) },
    )
}

#[derive(Debug, PartialEq)]
struct Fields {
    grad: u8,
    gradobs: u8,
    sector: bool,
    dist: u8,
    path: bool,
    channel: u8,
}

/// Figure 2. Its `channel` is built as the text describes it: a gradient confined to the path.
#[aggregate(stabilising)]
fn figure_2(from: bool, to: bool, area: bool, width: u8) -> Fields {
    let (i, j) = (mux(from, 0, INF), mux(to, 0, INF));
    let (from_i, from_j) = (grad(i), grad(j));
    let (_, dist) = gradcast(j, from_i);
    let path = from_i + from_j < dist + width;
    Fields {
        grad: from_i,
        gradobs: gradobs(i, !area),
        sector: sector(from, area),
        dist,
        path,
        channel: gradobs(j, path),
    }
}

fn picture(fields: &[Fields], cell: impl Fn(&Fields) -> u8) -> Vec<String> {
    let symbol = |field| char::from_digit(cell(field).into(), 36).unwrap_or('.');
    fields
        .chunks(7)
        .map(|row| row.iter().map(symbol).collect())
        .collect()
}

#[test]
fn the_fields_of_figure_2_take_their_shapes_on_a_grid() {
    let map = [".......", "...#...", ".i.#.j.", "...#...", "......."]
        .concat()
        .into_bytes();
    let grid = Vec::from_iter((0..35).map(|n| [f64::from(n % 7), f64::from(n / 7)]));
    let mut network = Lockstep::new(Topology::disc(&grid, 1.0));
    network.run(20, |id| figure_2(id.0 == 0, id.0 == 34, false, 9));
    let fields = network.run(90, |id| {
        let cell = map[id.0 as usize];
        figure_2(cell == b'i', cell == b'j', cell == b'#', 3)
    });
    let drawn = |cell: fn(&Fields) -> u8| picture(fields, cell);
    assert_eq!(
        drawn(|f| f.grad),
        ["3234567", "2123456", "1012345", "2123456", "3234567"]
    );
    assert_eq!(
        drawn(|f| f.gradobs),
        ["3234567", "212.678", "101.789", "212.678", "3234567"]
    );
    assert_eq!(
        drawn(|f| f.sector.into()),
        ["0000000", "0001111", "0001111", "0001111", "0000000"]
    );
    assert_eq!(drawn(|f| f.dist), ["4444444"; 5]);
    assert_eq!(
        drawn(|f| f.path.into()),
        ["0000000", "0111110", "1111111", "0111110", "0000000"]
    );
    assert_eq!(
        drawn(|f| f.channel),
        [".......", ".54321.", "5432101", ".54321.", "......."]
    );
}

#[test]
fn the_chain_of_section_3_4_settles_and_its_cut_end_climbs_back() {
    const U: u8 = 12;
    let program = |id: DeviceId| grad(if id.0 < 4 { 0 } else { U });
    let mut network = Lockstep::new(line(8));
    assert_eq!(network.step(program), [0, 0, 0, 0, U, U, U, U]);
    assert_eq!(network.step(program), [0, 0, 0, 0, 1, U, U, U]);
    assert_eq!(network.run(3, program), [0, 0, 0, 0, 1, 2, 3, 4]);

    network.topology_mut().unlink(DeviceId(5), DeviceId(6));
    for end in [
        [5, 4],
        [5, 6],
        [7, 6],
        [7, 8],
        [9, 8],
        [9, 10],
        [11, 10],
        [11, U],
        [U, U],
        [U, U],
    ] {
        assert_eq!(
            network.step(program),
            [&[0, 0, 0, 0, 1, 2][..], &end].concat()
        );
    }
    let under_any_schedule = Trials::new(network.topology())
        .rounds(30)
        .run(|id, _| program(id));
    assert_eq!(under_any_schedule.unwrap(), [0, 0, 0, 0, 1, 2, U, U]);
}

#[test]
fn the_identity_progression_follows_its_source_down_but_not_up() {
    let mut network = Lockstep::new(line(3));
    for (given, held) in [(5, 5), (2, 2), (9, 2)] {
        let program = |id| spread(if id == SOURCE { given } else { INF }, |x: u8| x);
        assert_eq!(network.run(20, program), [held; 3]);
    }
}
