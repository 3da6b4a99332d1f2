//! Writes a replay as a page. Each frame holds only what differs from the one before.

use std::collections::BTreeMap;
use std::format;
use std::string::{String, ToString};
use std::vec::Vec;

use super::look::Value;
use super::replay::{Frame, Line, State};
use super::text::{Json, List, Markup};
use super::{Chart, PALETTE, Replay};
use crate::sim::context::shown;
use crate::sim::{Point, Region};

const STYLE: &str = include_str!("page/style.css");
const CONTROLS: &str = include_str!("page/controls.html");
const SCRIPT: &str = include_str!("page/script.js");

pub(super) fn html(replay: &Replay) -> String {
    let (title, data) = (Markup(&replay.title), data(replay));
    let charts: String = replay.charts.iter().map(Chart::svg).collect();
    format!(
        r#"<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'">
<title>{title}</title>
<style>{STYLE}</style>
<h1>{title}</h1>
<main>
{CONTROLS}<section id="charts">{charts}</section>
</main>
<script id="data" type="application/json">{data}</script>
<script>{SCRIPT}</script>
</html>
"#
    )
}

fn data(replay: &Replay) -> String {
    let mut categories = Categories::default();
    for (name, [red, green, blue]) in &replay.colours {
        let index = categories.index(name);
        categories.list[index].1 = Some(format!("#{red:02x}{green:02x}{blue:02x}"));
    }
    let decimals = decimals(replay);
    let frames: Vec<_> = (replay.frames.iter().enumerate())
        .map(|(index, now)| {
            frame(
                now,
                replay.frames[..index].last(),
                decimals,
                &mut categories,
            )
        })
        .collect();
    let categories = categories.list.iter().map(|(name, colour)| {
        format!("[{},{}]", Json(name), Json(colour.as_deref().unwrap_or("")))
    });
    let regions = (replay.regions.iter())
        .map(|(label, region)| format!("[{},{}]", Json(label), outline(region)));
    format!(
        r#"{{"legend":{},"names":{},"palette":{},"categories":{},"regions":{},"obstacles":{},"captures":{},"deviceStride":{},"hidesLinks":{},"frames":{}}}"#,
        Json(&replay.legend),
        List(replay.names.iter().map(|name| Json(name))),
        List(PALETTE.into_iter().map(Json)),
        List(categories),
        List(regions),
        List(replay.obstacles.iter().map(outline)),
        replay.captures,
        replay.device_stride,
        replay.frames.iter().any(|frame| frame.links.is_none()),
        List(frames.iter()),
    )
}

/// Categories and their chosen colours, numbered as they first appear.
#[derive(Default)]
struct Categories<'r> {
    list: Vec<(&'r str, Option<String>)>,
    indices: BTreeMap<&'r str, usize>,
}

impl<'r> Categories<'r> {
    fn index(&mut self, name: &'r str) -> usize {
        *self.indices.entry(name).or_insert_with(|| {
            self.list.push((name, None));
            self.list.len() - 1
        })
    }
}

/// Enough to place a device within a ten-thousandth of the network's width.
fn decimals(replay: &Replay) -> usize {
    let devices = replay.frames.iter().flat_map(|frame| &frame.devices);
    let extent = |axis: usize| {
        let along = devices.clone().map(move |(position, _)| position[axis]);
        along.clone().fold(f64::MIN, f64::max) - along.fold(f64::MAX, f64::min)
    };
    (4.0 - extent(0).max(extent(1)).log10())
        .ceil()
        .clamp(1.0, 17.0) as usize
}

fn frame<'r>(
    now: &'r Frame,
    before: Option<&Frame>,
    decimals: usize,
    categories: &mut Categories<'r>,
) -> String {
    let (mut moves, mut states) = (Vec::new(), Vec::new());
    for (index, (position, state)) in now.devices.iter().enumerate() {
        let old = before.and_then(|before| before.devices.get(index));
        if old.is_none_or(|(old, _)| old != position) {
            moves.push(format!("[{index},{}]", coordinates(position, decimals)));
        }
        if old.is_none_or(|(_, old)| old != state) {
            states.push(format!("[{index},{}]", cells(state, categories)));
        }
    }
    let new = now.links.as_deref().unwrap_or_default();
    let old = (before.and_then(|before| before.links.as_deref())).unwrap_or_default();
    let toggled = only_in(new, old).chain(only_in(old, new));
    format!(
        r#"{{"time":{:?},"moves":{},"states":{},"toggled":{},"blackouts":{}}}"#,
        now.time,
        List(moves.iter()),
        List(states.iter()),
        List(toggled.flat_map(|&(from, to, is_one_way)| [from, 2 * to + u32::from(is_one_way)])),
        List(now.blackouts.iter().map(outline)),
    )
}

fn only_in<'l>(these: &'l [Line], others: &'l [Line]) -> impl Iterator<Item = &'l Line> + Clone {
    (these.iter()).filter(|line| others.binary_search(line).is_err())
}

fn coordinates(position: &Point, decimals: usize) -> String {
    let given = shown(position).iter();
    let given: Vec<_> = given.map(|x| format!("{x:.decimals$}")).collect();
    given.join(",")
}

/// `null` for down, `false` for starting, a number, or `[category]`; then any note.
fn cells<'r>(state: &'r State, categories: &mut Categories<'r>) -> String {
    let look = match state {
        State::Down => return "null".into(),
        State::Starting => return "false".into(),
        State::Running(look) => look,
    };
    let value = match &look.value {
        Value::Number(number) => format!("{number:?}"),
        Value::Category(name) => format!("[{}]", categories.index(name)),
    };
    match look.note.as_str() {
        "" => value,
        note => format!("{value},{}", Json(note)),
    }
}

fn outline(region: &Region) -> String {
    let corners = region.outline();
    List(corners.iter().map(|corner| format!("{corner:?}"))).to_string()
}
