//! Numbers over time.

use std::string::{String, ToString};
use std::vec::Vec;

use super::{Chart, spreadsheet_text};

/// Named numbers over time, to save as CSV or to draw.
///
/// ```
/// use xc_runtime::{blocks::distance_to, sim::*};
///
/// let line = Scenario::grid([3], 1.0).timing(Timing::every(1.0).phase(0.5));
/// let mut sim = line.start(|device| distance_to(device.index() == 0))?;
/// let mut measures = Measures::new();
/// sim.run_sampling(3.0, 1.0, |sim| {
///     let reached = sim.outputs().filter(|(_, distance)| distance.is_finite());
///     measures.record(sim.time(), "reached", reached.count() as f64);
/// });
/// assert_eq!(measures.csv(), "time,reached\n0,0\n1,1\n2,2\n3,3\n");
/// # Ok::<(), SetupError>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Measures {
    pub(super) series: Vec<Series>,
}

#[derive(Clone, Debug, PartialEq)]
pub(super) struct Series {
    pub(super) name: String,
    /// As (time, value), in order of time.
    pub(super) points: Vec<(f64, f64)>,
}

impl Series {
    fn find(&self, time: f64) -> Result<usize, usize> {
        let place = self.points.partition_point(|&(at, _)| at < time);
        match self.points.get(place) {
            Some(&(at, _)) if at == time => Ok(place),
            _ => Err(place),
        }
    }

    fn at(&self, time: f64) -> Option<f64> {
        self.find(time).ok().map(|place| self.points[place].1)
    }
}

impl Measures {
    /// No measures yet.
    pub fn new() -> Self {
        Self::default()
    }

    /// Notes the value of `name` at `time`, in place of any that it had then.
    ///
    /// # Panics
    /// If `time` is not finite.
    #[track_caller]
    pub fn record(&mut self, time: f64, name: &str, value: f64) {
        assert!(
            time.is_finite(),
            "the time of {name:?} must be finite, but is {time}"
        );
        let known = self.names().position(|held| held == name);
        let index = known.unwrap_or_else(|| {
            let (name, points) = (name.into(), Vec::new());
            self.series.push(Series { name, points });
            self.series.len() - 1
        });
        let series = &mut self.series[index];
        match series.find(time) {
            Ok(place) => series.points[place].1 = value,
            Err(place) => series.points.insert(place, (time, value)),
        }
    }

    /// The mean of each measure at each time, over those of `runs` that recorded it then.
    pub fn mean<'m>(runs: impl IntoIterator<Item = &'m Self>) -> Self {
        let (mut sums, mut counts) = (Self::new(), Self::new());
        for Series { name, points } in runs.into_iter().flat_map(|run| &run.series) {
            for &(time, value) in points {
                sums.record(time, name, sums.get(time, name).unwrap_or(0.0) + value);
                counts.record(time, name, counts.get(time, name).unwrap_or(0.0) + 1.0);
            }
        }
        for (sums, counts) in sums.series.iter_mut().zip(&counts.series) {
            for ((_, sum), (_, count)) in sums.points.iter_mut().zip(&counts.points) {
                *sum /= count;
            }
        }
        sums
    }

    /// The names, in the order that they were first recorded.
    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.series.iter().map(|series| series.name.as_str())
    }

    /// The value of `name` at exactly `time`.
    pub fn get(&self, time: f64, name: &str) -> Option<f64> {
        self.named(name)?.at(time)
    }

    /// Each time and value of `name`, in order of time.
    pub fn series(&self, name: &str) -> Option<&[(f64, f64)]> {
        Some(&self.named(name)?.points)
    }

    fn named(&self, name: &str) -> Option<&Series> {
        self.series.iter().find(|series| series.name == name)
    }

    /// A table with a row for each time and a column for each name. What was not recorded is empty.
    pub fn csv(&self) -> String {
        let points = self.series.iter().flat_map(|series| &series.points);
        let mut times: Vec<_> = points.map(|&(time, _)| time).collect();
        times.sort_by(f64::total_cmp);
        times.dedup();

        // Where a spreadsheet splits on semicolons or tabs, quotes keep a name in one cell.
        let heading = |name| match spreadsheet_text(name) {
            text if text.contains([',', ';', '\t', '"', '\r', '\n']) => {
                ["\"", &text.replace('"', "\"\""), "\""].concat()
            }
            text => text.into_owned(),
        };
        let mut csv = String::from("time");
        csv.extend(self.names().flat_map(|name| [",".into(), heading(name)]));
        for time in times {
            csv.extend(["\n", &time.to_string()]);
            for series in &self.series {
                csv.push(',');
                csv.extend(series.at(time).map(|value| value.to_string()));
            }
        }
        csv + "\n"
    }

    /// A chart with a line for each measure.
    pub fn chart(&self, title: impl Into<String>) -> Chart {
        Chart::new(title.into(), self.series.clone())
    }
}
