//! How the case studies hand over their results.

use std::error::Error;
use std::fmt::Write;
use std::fs;
use std::path::Path;
use std::process::ExitCode;

use plotters::prelude::*;

const ACTUAL_COLOUR: RGBColor = RGBColor(230, 159, 0);
const ESTIMATE_COLOUR: RGBColor = RGBColor(0, 90, 160);
const GUIDE_COLOUR: RGBColor = RGBColor(120, 120, 120);

/// Prints the error, if there is one.
pub fn exit_code(outcome: Result<(), Box<dyn Error>>) -> ExitCode {
    match outcome {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("error: {error}");
            ExitCode::FAILURE
        }
    }
}

pub fn make_folder(folder: &Path) -> Result<(), String> {
    fs::create_dir_all(folder)
        .map_err(|error| format!("cannot make the folder {}: {error}", folder.display()))
}

/// A quantity over time, beside what the network makes of it.
pub struct Comparison<'a> {
    pub title: &'a str,
    pub quantity: &'a str,
    /// The estimate's name in the CSV file, and in the chart's legend.
    pub estimate: (&'a str, &'a str),
    /// The time in seconds, the actual value and the estimate.
    pub rows: Vec<[f64; 3]>,
    /// Times to mark on the chart.
    pub events: &'a [(f64, &'a str)],
}

impl Comparison<'_> {
    /// Writes `name.csv` and `name.svg`.
    pub fn save(&self, folder: &Path, name: &str) -> Result<(), Box<dyn Error>> {
        let mut csv = format!("time,actual,{}\n", self.estimate.0);
        for [time, actual, estimate] in &self.rows {
            writeln!(csv, "{time},{actual:.6},{estimate:.6}")?;
        }
        let mut svg = String::new();
        self.draw(SVGBackend::with_string(&mut svg, (900, 480)))?;
        for (extension, contents) in [("csv", csv), ("svg", svg)] {
            let path = folder.join(name).with_extension(extension);
            fs::write(&path, contents)
                .map_err(|error| format!("cannot write {}: {error}", path.display()))?;
            eprintln!("wrote {}", path.display());
        }
        Ok(())
    }

    fn draw(&self, backend: SVGBackend<'_>) -> Result<(), Box<dyn Error>> {
        let highest = |column: usize| self.rows.iter().map(|row| row[column]).fold(0.1, f64::max);
        let (end, top) = (highest(0), 1.4 * highest(1).max(highest(2)));
        let font = ("sans-serif", 18);
        let area = backend.into_drawing_area();
        area.fill(&WHITE)?;
        let mut chart = ChartBuilder::on(&area)
            .caption(self.title, ("sans-serif", 24))
            .margin(20)
            .x_label_area_size(50)
            .y_label_area_size(70)
            .build_cartesian_2d(0.0..end, 0.0..top)?;
        let trimmed = |value: &f64| format!("{}", (value * 1e6).round() / 1e6);
        (chart.configure_mesh())
            .max_light_lines(0)
            .bold_line_style(BLACK.mix(0.08))
            .label_style(font)
            .x_label_formatter(&trimmed)
            .y_label_formatter(&trimmed)
            .x_desc("time (s)")
            .y_desc(self.quantity)
            .draw()?;

        for &(time, label) in self.events {
            chart.draw_series(LineSeries::new(
                [(time, 0.0), (time, 0.78 * top)],
                GUIDE_COLOUR,
            ))?;
            let style = font.into_font().color(&GUIDE_COLOUR);
            chart.draw_series([Text::new(
                label.to_owned(),
                (time + end / 150.0, 0.78 * top),
                style,
            )])?;
        }
        let lines = [
            (1, "actual", ACTUAL_COLOUR.stroke_width(5)),
            (2, self.estimate.1, ESTIMATE_COLOUR.stroke_width(2)),
        ];
        for (column, label, style) in lines {
            let points = self.rows.iter().map(|row| (row[0], row[column]));
            (chart.draw_series(LineSeries::new(points, style))?)
                .label(label)
                .legend(move |(x, y)| PathElement::new([(x, y), (x + 20, y)], style));
        }
        (chart.configure_series_labels())
            .position(SeriesLabelPosition::UpperRight)
            .background_style(WHITE)
            .label_font(font)
            .draw()?;
        Ok(area.present()?)
    }
}
