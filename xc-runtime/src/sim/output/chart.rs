//! Line charts, as SVG.

use std::fmt::{self, Write};
use std::string::String;
use std::vec::Vec;
use std::{format, vec};

use super::PALETTE;
use super::measures::Series;
use super::text::Markup;

const WIDTH: f64 = 580.0;
const LEFT: f64 = 72.0;
const RIGHT: f64 = WIDTH - 24.0;
const TOP: f64 = 44.0;
const BOTTOM: f64 = 250.0;
const LEGEND_TOP: f64 = BOTTOM + 62.0;
const LEGEND_ROW: f64 = 20.0;
/// A generous guess, as the font is the viewer's.
const LETTER_WIDTH: f64 = 8.0;

/// Lines over time, from [`Measures::chart`](super::Measures::chart). A value that is not finite
/// leaves a gap.
#[derive(Clone, Debug, PartialEq)]
#[must_use]
pub struct Chart {
    title: String,
    y_label: String,
    series: Vec<Series>,
    marks: Vec<(f64, String)>,
}

impl Chart {
    pub(super) fn new(title: String, series: Vec<Series>) -> Self {
        Self {
            title,
            y_label: String::new(),
            series,
            marks: Vec::new(),
        }
    }

    /// Says what the vertical axis measures.
    pub fn y_label(mut self, label: impl Into<String>) -> Self {
        self.y_label = label.into();
        self
    }

    /// Keeps only these measures, in this order.
    ///
    /// # Panics
    /// If one of them was never recorded.
    #[track_caller]
    pub fn only<'n>(mut self, names: impl IntoIterator<Item = &'n str>) -> Self {
        let all = std::mem::take(&mut self.series);
        for name in names {
            let Some(series) = all.iter().find(|series| series.name == name) else {
                let known: Vec<_> = all.iter().map(|series| &series.name).collect();
                panic!("there is no measure {name:?} to draw: there are {known:?}");
            };
            self.series.push(series.clone());
        }
        self
    }

    /// Points out a moment with a labelled line, if it is within the chart.
    pub fn mark(mut self, time: f64, label: impl Into<String>) -> Self {
        self.marks.push((time, label.into()));
        self
    }

    /// The chart as an SVG file. Its size is bounded, however many points there are.
    pub fn svg(&self) -> String {
        let mut svg = String::new();
        self.draw(&mut svg).expect("a string takes any text");
        svg
    }

    fn draw(&self, svg: &mut String) -> fmt::Result {
        let points = self.series.iter().flat_map(|series| &series.points);
        let times = Axis::over(points.clone().map(|&(time, _)| time), [LEFT, RIGHT]);
        let values = points.map(|&(_, value)| value).chain([0.0]);
        let values = Axis::over(values, [BOTTOM, TOP]).with_headroom();
        let legend = self.legend_places();
        let height = legend.last().map_or(BOTTOM + 36.0, |&[_, y]| y) + 16.0;
        let (start, end, title) = (times.low, times.high, Markup(&self.title));
        writeln!(
            svg,
            r##"<svg xmlns="http://www.w3.org/2000/svg" width="{WIDTH}" height="{height}" viewBox="0 0 {WIDTH} {height}" role="img" aria-label="{title}" font-family="sans-serif" font-size="13" fill="#333" data-plot="[{start:?},{end:?},{LEFT},{RIGHT},{TOP},{BOTTOM}]">
<rect width="100%" height="100%" fill="#fff"/>
<text x="{LEFT}" y="26" font-size="16" font-weight="bold">{title}</text>
<text x="{}" y="{}" text-anchor="middle">time (s)</text>
<text transform="translate(16 {}) rotate(-90)" text-anchor="middle">{}</text>"##,
            (LEFT + RIGHT) / 2.0,
            BOTTOM + 38.0,
            (TOP + BOTTOM) / 2.0,
            Markup(&self.y_label),
        )?;
        for (y, label) in values.ticks() {
            writeln!(
                svg,
                r##"<path d="M{LEFT} {y:.1}H{RIGHT}" stroke="#e4e4e4"/><text x="{}" y="{y:.1}" dy="4" text-anchor="end">{label}</text>"##,
                LEFT - 8.0
            )?;
        }
        for (x, label) in times.ticks() {
            writeln!(
                svg,
                r##"<path d="M{x:.1} {BOTTOM}v5" stroke="#888"/><text x="{x:.1}" y="{BOTTOM}" dy="20" text-anchor="middle">{label}</text>"##
            )?;
        }
        writeln!(
            svg,
            r##"<path d="M{LEFT} {BOTTOM}H{RIGHT}" stroke="#888"/>"##
        )?;
        for (index, (series, [x, y])) in self.series.iter().zip(legend).enumerate() {
            // The first line is the widest, so that it shows from under one that follows it closely.
            let width = if index == 0 { 3.5 } else { 1.8 };
            let dashes = ["none", "6 5", "1 5"][index / PALETTE.len() % 3];
            writeln!(
                svg,
                r#"<g fill="none" stroke="{}" stroke-width="{width}" stroke-dasharray="{dashes}" stroke-linecap="round" stroke-linejoin="round"><path class="series" d="{}"/><path d="M{x} {y}h20"/></g><text x="{x}" y="{y}" dx="27" dy="4">{}</text>"#,
                PALETTE[index % PALETTE.len()],
                path(&series.points, &times, &values),
                Markup(&series.name),
            )?;
        }
        let marks = self
            .marks
            .iter()
            .filter(|(time, _)| (start..=end).contains(time));
        for ((time, label), drop) in marks.zip([12, 27].into_iter().cycle()) {
            let (x, label) = (times.pixel(*time), Markup(label));
            let (anchor, shift) = if x < RIGHT - 100.0 {
                ("start", 4)
            } else {
                ("end", -4)
            };
            writeln!(
                svg,
                r##"<path d="M{x:.1} {TOP}V{BOTTOM}" stroke="#888" stroke-dasharray="3 3"/><text x="{x:.1}" y="{TOP}" dx="{shift}" dy="{drop}" text-anchor="{anchor}" fill="#666" stroke="#fff" stroke-width="3" paint-order="stroke">{label}</text>"##
            )?;
        }
        writeln!(svg, "</svg>")
    }

    fn legend_places(&self) -> Vec<[f64; 2]> {
        let (mut x, mut y) = (LEFT, LEGEND_TOP);
        let place = |series: &Series| {
            let width = 44.0 + LETTER_WIDTH * series.name.chars().count() as f64;
            if x > LEFT && x + width > WIDTH {
                (x, y) = (LEFT, y + LEGEND_ROW);
            }
            x += width;
            [x - width, y]
        };
        self.series.iter().map(place).collect()
    }
}

/// Of the points in one column of pixels, only the ends and the extremes show.
fn path(points: &[(f64, f64)], times: &Axis, values: &Axis) -> String {
    let column = |&(time, _): &(f64, f64)| times.pixel(time) as i64;
    let (mut path, mut is_drawing) = (String::new(), false);
    for group in points.chunk_by(|a, b| column(a) == column(b)) {
        let finite = (0..group.len()).filter(|&index| group[index].1.is_finite());
        let by_value = |a: &usize, b: &usize| group[*a].1.total_cmp(&group[*b].1);
        let mut shown = vec![0, group.len() - 1];
        shown.extend(finite.clone().min_by(by_value));
        shown.extend(finite.max_by(by_value));
        shown.sort_unstable();
        shown.dedup();
        for (time, value) in shown.into_iter().map(|index| group[index]) {
            let (x, y) = (times.pixel(time), values.pixel(value));
            match (value.is_finite(), is_drawing) {
                (true, true) => path += &format!("L{x:.1} {y:.1}"),
                // A stroke of no length draws a point that stands alone.
                (true, false) => path += &format!("M{x:.1} {y:.1}h0"),
                (false, _) => {}
            }
            is_drawing = value.is_finite();
        }
    }
    path
}

/// Maps numbers to pixels.
struct Axis {
    low: f64,
    high: f64,
    pixels: [f64; 2],
}

impl Axis {
    /// Beyond this, the arithmetic of an axis could overflow.
    const LIMIT: f64 = 1e300;

    fn over(numbers: impl Iterator<Item = f64> + Clone, pixels: [f64; 2]) -> Self {
        let finite = numbers.filter(|number| number.is_finite());
        let [low, high] = [f64::min, f64::max].map(|pick| {
            (finite.clone().reduce(pick).unwrap_or(0.0)).clamp(-Self::LIMIT, Self::LIMIT)
        });
        let has_extent = high - low > (low.abs() * 1e-12).max(1.0 / Self::LIMIT);
        let high = if has_extent {
            high
        } else {
            low + low.abs().max(1.0)
        };
        Self { low, high, pixels }
    }

    fn with_headroom(self) -> Self {
        let high = self.high + 0.15 * (self.high - self.low);
        Self { high, ..self }
    }

    fn pixel(&self, number: f64) -> f64 {
        let share = ((number - self.low) / (self.high - self.low)).clamp(0.0, 1.0);
        self.pixels[0] + share * (self.pixels[1] - self.pixels[0])
    }

    /// Pixels and labels at multiples of 1, 2 or 5 times a power of ten.
    fn ticks(&self) -> impl Iterator<Item = (f64, String)> {
        let least_step = (self.high - self.low) / 8.0;
        let power = least_step.log10().floor() as i32;
        let steps = [(1, power), (2, power), (5, power), (1, power + 1)];
        let size = |(digit, power): (i64, i32)| digit as f64 * 10_f64.powi(power);
        let chosen = steps.into_iter().find(|&step| size(step) >= least_step);
        let step @ (digit, power) = chosen.unwrap_or(steps[3]);
        let first = (self.low / size(step) - 1e-9).ceil() as i64;
        let last = (self.high / size(step) + 1e-9).floor() as i64;
        (first..=last).map(move |count| {
            let number = count as f64 * size(step);
            let label = match power {
                _ if count == 0 => "0".into(),
                -4..=4 => format!("{number:.*}", power.min(0).unsigned_abs() as usize),
                _ => format!("{}e{power}", count * digit),
            };
            (self.pixel(number), label)
        })
    }
}
