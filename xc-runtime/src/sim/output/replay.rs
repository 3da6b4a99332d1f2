//! Pictures of a run, thinned so that their page stays small.

use std::string::String;
use std::vec::Vec;

use super::{Chart, Look, page};
use crate::sim::topology::or_panic;
use crate::sim::{Context, Point, Region, Simulation};

const MOST_FRAMES: usize = 600;
/// The most that all frames together may weigh.
const MOST_WEIGHT: usize = 600_000;
const MOST_DEVICES: usize = 20_000;
const MOST_LINKS: usize = 200_000;

/// A run as one HTML page that works offline: the network from above, to play, scrub and hover over.
///
/// Capture as often as you like. A long run keeps evenly spaced frames and the last, at most about
/// 600. Above 20,000 devices it shows a sample of them, and above 200,000 links it shows none. The
/// page says so when it does.
///
/// ```
/// use xc_runtime::{blocks::distance_to, sim::*};
///
/// let mut sim = Scenario::grid([8, 8], 1.0).start(|device| distance_to(device.index() == 0))?;
/// let mut replay = Replay::new("A gradient").legend("distance");
/// sim.run_sampling(20.0, 0.5, |sim| replay.capture(sim, |_, &distance| distance));
/// assert!(replay.html().starts_with("<!doctype html>"));
/// # Ok::<(), SetupError>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct Replay {
    pub(super) title: String,
    pub(super) legend: String,
    pub(super) colours: Vec<(String, [u8; 3])>,
    pub(super) regions: Vec<(String, Region)>,
    pub(super) obstacles: Vec<Region>,
    pub(super) charts: Vec<Chart>,
    pub(super) names: Vec<String>,
    /// One device in this many is shown.
    pub(super) device_stride: usize,
    /// One capture in this many is kept, and so is the latest.
    pub(super) stride: usize,
    pub(super) captures: usize,
    pub(super) frames: Vec<Frame>,
}

#[derive(Clone, Debug)]
pub(super) struct Frame {
    /// How many captures came before.
    number: usize,
    pub(super) time: f64,
    pub(super) devices: Vec<(Point, State)>,
    /// In ascending order. `None` if there are too many.
    pub(super) links: Option<Vec<Line>>,
    pub(super) blackouts: Vec<Region>,
}

/// Two devices, and whether the link goes only from the first to the second.
pub(super) type Line = (u32, u32, bool);

#[derive(Clone, Debug, PartialEq)]
pub(super) enum State {
    Down,
    Starting,
    Running(Look),
}

impl Frame {
    /// Roughly, its share of the page. A link takes less room than a device.
    fn weight(&self) -> usize {
        self.devices.len() + self.links.as_ref().map_or(0, Vec::len) / 4
    }
}

impl Replay {
    /// A replay with no frames.
    pub fn new(title: impl Into<String>) -> Self {
        Self {
            title: title.into(),
            legend: "value".into(),
            colours: Vec::new(),
            regions: Vec::new(),
            obstacles: Vec::new(),
            charts: Vec::new(),
            names: Vec::new(),
            device_stride: 1,
            stride: 1,
            captures: 0,
            frames: Vec::new(),
        }
    }

    /// Says what the colours stand for.
    pub fn legend(mut self, legend: impl Into<String>) -> Self {
        self.legend = legend.into();
        self
    }

    /// Chooses a category's red, green and blue, and lists it next in the legend.
    pub fn colour(mut self, category: impl Into<String>, rgb: [u8; 3]) -> Self {
        self.colours.push((category.into(), rgb));
        self
    }

    /// Outlines and labels a region. Obstacles and blackouts are drawn without being asked for.
    ///
    /// # Panics
    /// If a coordinate of the region is not finite, or a radius is not above 0.
    #[track_caller]
    pub fn region(mut self, label: impl Into<String>, region: Region) -> Self {
        or_panic(region.check());
        self.regions.push((label.into(), region));
        self
    }

    /// Adds a chart, with a cursor that follows the replay's time.
    pub fn chart(mut self, chart: Chart) -> Self {
        self.charts.push(chart);
        self
    }

    /// Adds a frame of `sim` as it is now. `look` gives a number, text or a [`Look`] for an output.
    ///
    /// # Panics
    /// If `sim` is at an earlier time than the last frame: a replay holds one run.
    #[track_caller]
    pub fn capture<O, L: Into<Look>>(
        &mut self,
        sim: &Simulation<'_, O>,
        mut look: impl FnMut(Context, &O) -> L,
    ) {
        let time = sim.time();
        if let Some(last) = self.frames.last() {
            assert!(
                last.time <= time,
                "a replay holds one run, but a frame at {time} s follows one at {} s",
                last.time
            );
            self.frames
                .pop_if(|last| !last.number.is_multiple_of(self.stride));
        } else {
            self.device_stride = sim.len().div_ceil(MOST_DEVICES).max(1);
            self.obstacles = sim.world().map.obstacles.clone();
            let shown = sim.devices().step_by(self.device_stride);
            self.names = shown
                .map_while(|device| Some(sim.name(device.id)?.into()))
                .collect();
        }
        let devices = sim.devices().step_by(self.device_stride).map(|device| {
            let state = match sim.output(device.id) {
                Some(output) => State::Running(look(device, output).into()),
                None if sim.is_running(device.id) => State::Starting,
                None => State::Down,
            };
            (device.position, state)
        });
        self.frames.push(Frame {
            number: self.captures,
            time,
            devices: devices.collect(),
            links: (self.device_stride == 1).then(|| lines(sim)).flatten(),
            blackouts: sim.blackouts().to_vec(),
        });
        self.captures += 1;
        while self.is_too_large() {
            self.stride *= 2;
            let (stride, latest) = (self.stride, self.captures - 1);
            (self.frames)
                .retain(|frame| frame.number.is_multiple_of(stride) || frame.number == latest);
        }
    }

    fn is_too_large(&self) -> bool {
        let weight: usize = self.frames.iter().map(Frame::weight).sum();
        self.frames.len() > MOST_FRAMES + 1 || self.frames.len() > 2 && weight > MOST_WEIGHT
    }

    /// The times of the frames that have been kept.
    pub fn times(&self) -> impl ExactSizeIterator<Item = f64> {
        self.frames.iter().map(|frame| frame.time)
    }

    /// The page.
    pub fn html(&self) -> String {
        page::html(self)
    }
}

fn lines<O>(sim: &Simulation<'_, O>) -> Option<Vec<Line>> {
    let mut arrows = Vec::new();
    for sender in 0..sim.len() {
        let reached = sim.world().reached_by(sender);
        arrows.extend(reached.map(|(receiver, _)| (sender as u32, receiver.0 as u32)));
        if arrows.len() > 2 * MOST_LINKS {
            return None;
        }
    }
    arrows.sort_unstable();
    let lines = arrows.iter().filter_map(|&(from, to)| {
        let is_one_way = arrows.binary_search(&(to, from)).is_err();
        (is_one_way || from < to).then_some((from, to, is_one_way))
    });
    Some(lines.collect())
}
