//! Line plots in panels side by side, with one legend beneath them.

use anyhow::Result;
use plotters::coord::Shift;
use plotters::coord::ranged1d::{KeyPointHint, NoDefaultFormatting, ValueFormatter};
use plotters::coord::types::RangedCoordf64;
use plotters::prelude::*;

use super::cells;

const WIDTH: u32 = 960;
const HEIGHT: u32 = 380;
const LEGEND_HEIGHT: u32 = 30;
const FONT: &str = "sans-serif";

/// Colours that stay apart under the common kinds of colour blindness.
const COLOURS: [RGBColor; 7] = [
    RGBColor(0, 114, 178),
    RGBColor(213, 94, 0),
    RGBColor(0, 158, 115),
    RGBColor(204, 121, 167),
    RGBColor(230, 159, 0),
    RGBColor(86, 180, 233),
    RGBColor(90, 90, 90),
];

#[derive(Clone, Copy)]
pub enum Axis {
    /// Begins at zero.
    Linear(&'static str),
    Logarithmic(&'static str),
}

pub struct Plot {
    pub title: &'static str,
    x: Axis,
    y: Axis,
    points: Vec<Point>,
}

struct Point {
    panel: String,
    series: String,
    x: f64,
    y: f64,
}

impl Plot {
    pub fn new(title: &'static str, x: Axis, y: Axis) -> Self {
        Self { title, x, y, points: Vec::new() }
    }

    /// Adds a point, unless its run did not finish.
    pub fn point(&mut self, panel: &str, series: &str, x: f64, y: Option<f64>) {
        self.points.extend(y.map(|y| Point { panel: panel.into(), series: series.into(), x, y }));
    }

    pub fn is_empty(&self) -> bool {
        self.points.is_empty()
    }

    pub fn to_svg(&self) -> Result<String> {
        let panels = distinct(self.points.iter().map(|point| &point.panel));
        let series = distinct(self.points.iter().map(|point| &point.series));
        let mut svg = String::new();
        {
            let root = SVGBackend::with_string(&mut svg, (WIDTH, HEIGHT)).into_drawing_area();
            root.fill(&WHITE)?;
            let (above, legend) = root.split_vertically(HEIGHT - LEGEND_HEIGHT);
            let areas = above.margin(8, 0, 0, 0).titled(self.title, (FONT, 22))?;
            for (area, panel) in areas.split_evenly((1, panels.len())).iter().zip(panels) {
                self.draw_panel(area, panel, &series)?;
            }
            for ((name, colour), index) in series.iter().zip(COLOURS.iter().cycle()).zip(0..) {
                let left = 70 + index * 125;
                legend.draw(&Rectangle::new([(left, 11), (left + 18, 15)], colour.filled()))?;
                legend.draw(&Text::new(*name, (left + 24, 7), (FONT, 16)))?;
            }
            root.present()?;
        }
        Ok(svg)
    }

    fn draw_panel(
        &self,
        area: &DrawingArea<SVGBackend<'_>, Shift>,
        panel: &str,
        series: &[&str],
    ) -> Result<()> {
        let points = || self.points.iter().filter(|point| point.panel == panel);
        let mut xs: Vec<_> = points().map(|point| point.x).collect();
        xs.sort_by(f64::total_cmp);
        xs.dedup();
        let ys: Vec<_> = points().map(|point| point.y).collect();
        let mut chart = ChartBuilder::on(area)
            .caption(panel, (FONT, 17))
            .margin(10)
            .x_label_area_size(42)
            .y_label_area_size(66)
            .build_cartesian_2d(Scale::through(self.x, xs), Scale::covering(self.y, &ys))?;
        (chart.configure_mesh())
            .x_desc(self.x.label())
            .y_desc(self.y.label())
            .label_style((FONT, 15))
            .light_line_style(TRANSPARENT)
            .bold_line_style(BLACK.mix(0.1))
            .draw()?;
        for (name, colour) in series.iter().zip(COLOURS.iter().cycle()) {
            let line = points().filter(|point| point.series == *name).map(|p| (p.x, p.y));
            chart.draw_series(
                LineSeries::new(line, colour.filled().stroke_width(2)).point_size(3),
            )?;
        }
        Ok(())
    }
}

impl Axis {
    fn label(self) -> &'static str {
        let (Self::Linear(label) | Self::Logarithmic(label)) = self;
        label
    }

    fn place(self, value: f64) -> f64 {
        if matches!(self, Self::Linear(_)) { value } else { value.log10() }
    }
}

/// An axis that runs from its first tick to its last.
struct Scale {
    axis: Axis,
    ticks: Vec<f64>,
}

impl Scale {
    /// A tick at each of the sorted values.
    fn through(axis: Axis, ticks: Vec<f64>) -> Self {
        Self { axis, ticks }
    }

    /// Round ticks on both sides of the values.
    fn covering(axis: Axis, values: &[f64]) -> Self {
        let least = values.iter().copied().fold(f64::INFINITY, f64::min);
        let most = values.iter().copied().fold(f64::MIN_POSITIVE, f64::max);
        let ticks = match axis {
            Axis::Linear(_) => {
                let mut ticks = RangedCoordf64::from(0.0..most).key_points(6);
                ticks.push(ticks[ticks.len() - 1] + ticks[1]);
                ticks
            }
            Axis::Logarithmic(_) => {
                let powers = least.log10().floor() as i32..=most.log10().ceil() as i32;
                powers.map(|power| 10f64.powi(power)).collect()
            }
        };
        Self { axis, ticks }
    }
}

impl Ranged for Scale {
    type FormatOption = NoDefaultFormatting;
    type ValueType = f64;

    fn map(&self, value: &f64, (low, high): (i32, i32)) -> i32 {
        let range = self.range();
        let [first, last, value] = [range.start, range.end, *value].map(|v| self.axis.place(v));
        let share = if first < last { (value - first) / (last - first) } else { 0.5 };
        low + (f64::from(high - low) * (0.03 + 0.94 * share)).round() as i32
    }

    fn key_points<Hint: KeyPointHint>(&self, _: Hint) -> Vec<f64> {
        self.ticks.clone()
    }

    fn range(&self) -> std::ops::Range<f64> {
        self.ticks[0]..self.ticks[self.ticks.len() - 1]
    }
}

impl ValueFormatter<f64> for Scale {
    fn format(value: &f64) -> String {
        if *value >= 1000.0 {
            return cells::whole(value.round() as usize);
        }
        format!("{value:.6}").trim_end_matches('0').trim_end_matches('.').to_owned()
    }
}

fn distinct<'a>(names: impl Iterator<Item = &'a String>) -> Vec<&'a str> {
    let mut seen = Vec::new();
    for name in names {
        if !seen.contains(&name.as_str()) {
            seen.push(name);
        }
    }
    seen
}
