//! The results as a table, a CSV file and a chart.

use std::error::Error;
use std::fmt::Write;

use plotters::prelude::*;

use crate::scenario::{BLACKOUT_TIME, DURATION, HAZARD_TIMES};
use crate::summary::Means;

const ACTUAL_COLOUR: RGBColor = RGBColor(230, 159, 0);
const REPORTED_COLOUR: RGBColor = RGBColor(0, 90, 160);
const GUIDE_COLOUR: RGBColor = RGBColor(120, 120, 120);

/// Every tenth second.
pub fn table(means: &[Means]) -> String {
    let mut table = String::from("time  actual  reported  logs\n");
    for (
        time,
        Means {
            actual,
            reported,
            logged,
        },
    ) in (0..).zip(means).step_by(10)
    {
        let event = match time {
            _ if time == *HAZARD_TIMES.start() => "  the hazard starts",
            BLACKOUT_TIME => "  a blackout cuts the channel",
            _ if time == *HAZARD_TIMES.end() => "  the hazard ends",
            _ => "",
        };
        let _ = writeln!(
            table,
            "{time:>4}{actual:>8.2}{reported:>10.2}{logged:>6.1}{event}"
        );
    }
    table
}

pub fn csv(means: &[Means]) -> String {
    let mut csv = String::from("time,actual,reported\n");
    for (
        time,
        Means {
            actual, reported, ..
        },
    ) in means.iter().enumerate()
    {
        let _ = writeln!(csv, "{time},{actual:.6},{reported:.6}");
    }
    csv
}

pub fn chart(means: &[Means], title: &str) -> Result<String, Box<dyn Error>> {
    let mut svg = String::new();
    draw(SVGBackend::with_string(&mut svg, (900, 480)), means, title)?;
    Ok(svg)
}

fn draw(backend: SVGBackend<'_>, means: &[Means], title: &str) -> Result<(), Box<dyn Error>> {
    let top = 1.25
        * means
            .iter()
            .map(|at| at.actual.max(at.reported))
            .fold(0.1, f64::max);
    let font = ("sans-serif", 18);
    let area = backend.into_drawing_area();
    area.fill(&WHITE)?;
    let mut chart = ChartBuilder::on(&area)
        .caption(title, ("sans-serif", 24))
        .margin(20)
        .x_label_area_size(50)
        .y_label_area_size(60)
        .build_cartesian_2d(0..DURATION, 0.0..top)?;
    (chart.configure_mesh())
        .light_line_style(TRANSPARENT)
        .bold_line_style(BLACK.mix(0.08))
        .label_style(font)
        .x_desc("time (s)")
        .y_desc("mean warning")
        .draw()?;

    chart.draw_series(LineSeries::new(
        [(BLACKOUT_TIME, 0.0), (BLACKOUT_TIME, top)],
        GUIDE_COLOUR,
    ))?;
    let label_style = font.into_font().color(&GUIDE_COLOUR);
    chart.draw_series([Text::new(
        "blackout",
        (BLACKOUT_TIME + 2, 0.98 * top),
        label_style,
    )])?;

    let mut line = |label: &str, style: ShapeStyle, value: fn(&Means) -> f64| {
        let series = chart.draw_series(LineSeries::new((0..).zip(means.iter().map(value)), style));
        series.map(|series| {
            series
                .label(label)
                .legend(move |(x, y)| PathElement::new([(x, y), (x + 20, y)], style));
        })
    };
    line("actual", ACTUAL_COLOUR.stroke_width(5), |at| at.actual)?;
    line(
        "reported at the centre",
        REPORTED_COLOUR.stroke_width(2),
        |at| at.reported,
    )?;
    (chart.configure_series_labels())
        .position(SeriesLabelPosition::UpperRight)
        .background_style(WHITE)
        .label_font(font)
        .draw()?;
    Ok(area.present()?)
}
