//! Tables and charts.

use xc_runtime::sim::Measures;

fn one_line(values: impl IntoIterator<Item = f64>) -> Measures {
    let mut measures = Measures::new();
    for (time, value) in (0..).zip(values) {
        measures.record(f64::from(time), "level", value);
    }
    measures
}

/// The points of a chart's first line, a list for each unbroken stretch.
fn stretches(svg: &str) -> Vec<Vec<(f64, f64)>> {
    let (_, rest) = svg.split_once(r#"class="series" d=""#).unwrap();
    let path = rest.split_once('"').unwrap().0.replace("h0", "");
    let point = |text: &str| {
        let (x, y) = text.split_once(' ').unwrap();
        (x.parse().unwrap(), y.parse().unwrap())
    };
    let stretches = path.split('M').skip(1);
    stretches
        .map(|text| text.split('L').map(point).collect())
        .collect()
}

#[test]
fn a_table_is_in_order_of_time_with_gaps_left_empty() {
    let mut measures = Measures::new();
    measures.record(2.0, "a", 9.0);
    measures.record(0.5, "b", f64::INFINITY);
    measures.record(0.0, "a", 0.25);
    measures.record(2.0, "a", -1.0);
    assert_eq!(measures.csv(), "time,a,b\n0,0.25,\n0.5,,inf\n2,-1,\n");
}

#[test]
fn a_mean_is_over_the_runs_that_have_a_value() {
    let mean = Measures::mean(&[one_line([1.0, 2.0, 7.0]), one_line([3.0, 6.0])]);
    assert_eq!(mean, one_line([2.0, 4.0, 7.0]));
}

#[test]
fn names_stay_text_in_a_spreadsheet() {
    let cases = [
        ("=1+1", "'=1+1"),
        ("\t@SUM(A1)", "'\t@SUM(A1)"),
        ("-2+3", "'-2+3"),
        ("+inf", "'+inf"),
        ("-2.5", "-2.5"),
        ("a,\"b\"\r\nc;é", "a,\"b\"\r\nc;é"),
    ];
    let mut measures = Measures::new();
    cases
        .iter()
        .for_each(|(name, _)| measures.record(0.0, name, 1.0));
    let text = measures.csv();
    let mut reader = csv::Reader::from_reader(text.as_bytes());
    assert!(
        reader
            .headers()
            .unwrap()
            .iter()
            .skip(1)
            .eq(cases.map(|(_, cell)| cell))
    );
    assert_eq!(reader.records().map(Result::unwrap).count(), 1);
}

#[test]
fn a_chart_is_to_scale_and_leaves_gaps() {
    let svg = one_line([0.0, 1.0, 3.0, f64::NAN, 1.0]).chart("").svg();
    let [first, last] = &stretches(&svg)[..] else {
        panic!("there should be two stretches in {svg}");
    };
    let from_origin = |(x, y): (f64, f64)| (x - first[0].0, first[0].1 - y);
    let [unit, three, lone] = [first[1], first[2], last[0]].map(from_origin);
    assert!(unit.0 > 0.0 && unit.1 > 0.0);
    assert!((three.1 - 3.0 * unit.1).abs() < 0.3 && (lone.0 - 4.0 * unit.0).abs() < 0.3);
}

#[test]
fn a_long_chart_is_small_and_keeps_its_spike() {
    let values = (0..50_000).map(|time| f64::from(time == 12_345));
    let svg = one_line(values).chart("").svg();
    assert!(svg.len() < 40_000);
    let points = stretches(&svg).concat();
    assert_eq!(
        points.iter().filter(|point| point.1 < points[0].1).count(),
        1
    );
}

#[test]
fn any_numbers_can_be_drawn() {
    for values in [
        vec![],
        vec![0.0],
        vec![-5.0; 2],
        vec![f64::MIN, f64::MAX],
        vec![5e-324, 0.0],
    ] {
        let svg = one_line(values).chart("").mark(f64::NAN, "never").svg();
        assert!(
            !svg.contains("NaN") && !svg.contains("inf") && svg.len() < 9_000,
            "{svg}"
        );
    }
}

#[test]
#[should_panic(expected = r#"there is no measure "levl" to draw: there are ["level"]"#)]
fn a_misspelt_measure_is_refused() {
    let _ = one_line([1.0]).chart("").only(["levl"]);
}
