//! A matching of points in the plane, as a picture.
//!
//! The canvas grows and the marks shrink with the number of points. Places are whole numbers on a
//! grid far finer than a pixel, which keeps the file short and lets a viewer zoom in.

use std::io::{self, Write};

use super::{Out, Report};
use crate::failure::{Failure, Result};
use crate::points::PointSource;
use crate::stream;
use crate::terminal::{count, printable};

/// Steps of the grid in a pixel. All other lengths here are in pixels.
const GRID: f64 = 50.0;

/// The least and the greatest length of the plot's longer side.
const SIDES: [f64; 2] = [720.0, 4000.0];

/// The distance between evenly spread points, as long as the plot can grow to keep it.
const SPACING: f64 = 8.0;

/// Up to so many points have their names beside them. More would hide each other.
const NAMED_POINTS: usize = 100;

/// The most letters of a name that are shown.
const NAME_LETTERS: usize = 24;

/// The most of the plot that lines may cover. Long ones get thinner, so that their flow shows.
const MOST_INK: f64 = 0.12;

/// Marks in one `path`. XML readers limit the length of an attribute.
const PATH_MARKS: usize = 1000;

/// Blue and vermilion, which colour-blind readers can tell apart too, and each paled for the points
/// that are in no pair.
const COLOURS: [[&str; 2]; 2] = [["#0072b2", "#a6cee4"], ["#d55e00", "#f0c7a6"]];
const INK: &str = "#333";

type Place = [i32; 2];

/// Refuses points that do not lie in a plane.
pub(crate) fn check_plane(source: &PointSource) -> Result<()> {
    let mut sets = source.files().map(|file| file.input.points());
    match sets.find(|points| !points.is_empty() && points.dimension() != 2) {
        Some(points) => Err(Failure::Bad(format!(
            "--svg draws points in a plane, and these have {}",
            count(points.dimension(), "coordinate")
        ))),
        None => Ok(()),
    }
}

/// The points must have passed [`check_plane`].
pub(crate) fn write(out: &mut Out<'_>, source: &PointSource, report: &Report) -> io::Result<()> {
    let plot = Plot::new(source);
    let [width, height] = plot.canvas.map(f64::ceil);
    writeln!(
        out,
        r#"<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" viewBox="0 0 {} {}" font-family="sans-serif" stroke-linecap="round">"#,
        steps(width),
        steps(height)
    )?;
    writeln!(out, r#"<rect width="100%" height="100%" fill="white"/>"#)?;

    let lines: Vec<_> =
        report.edges.iter().map(|it| [it.u, it.v].map(|end| plot.places[end])).collect();
    write_paths(out, "pairs", INK, plot.line_width(&lines), &lines)?;
    let is_paired = report.paired(plot.places.len());
    let rows = source.rows().unwrap_or(plot.places.len());
    let sets = [(0..rows, "first"), (rows..plot.places.len(), "second")];
    for (paired, kind) in [(false, "free"), (true, "matched")] {
        for (set, (vertices, name)) in sets.iter().enumerate() {
            let vertices = vertices.clone().filter(|&vertex| is_paired[vertex] == paired);
            let dots: Vec<_> = vertices.map(|vertex| [plot.places[vertex]; 2]).collect();
            // Of two points in one place, the first set's shows as a ring around the second's.
            let width = plot.dot * if set == 0 && rows < plot.places.len() { 1.25 } else { 1.0 };
            let colour = COLOURS[set][usize::from(!paired)];
            write_paths(out, &format!("{name} {kind}"), colour, width, &dots)?;
        }
    }
    if source.rows().is_none()
        && 2 * lines.len() + 1 == is_paired.len()
        && let Some(vertex) = is_paired.iter().position(|is_paired| !is_paired)
    {
        let ([x, y], colour) = (plot.places[vertex], COLOURS[1][0]);
        let [radius, width] = [0.6, 0.12].map(|share| steps(share * plot.font));
        writeln!(
            out,
            r#"<circle cx="{x}" cy="{y}" r="{radius}" fill="none" stroke="{colour}" stroke-width="{width}"/>"#
        )?;
    }
    if plot.places.len() <= NAMED_POINTS {
        write_names(out, source, report, &plot)?;
    }
    write_caption(out, source, report, &plot)?;
    writeln!(out, "</svg>")
}

/// Where the points lie on the canvas, with y upwards and one scale for both axes.
struct Plot {
    places: Vec<Place>,
    canvas: [f64; 2],
    /// The area that the points span.
    area: f64,
    margin: f64,
    /// The diameter of a point.
    dot: f64,
    font: f64,
}

impl Plot {
    fn new(source: &PointSource) -> Self {
        let points = || source.files().flat_map(|file| file.input.points().iter());
        let bound = |axis: usize, pick: fn(f64, f64) -> f64| {
            points().map(|point| point[axis]).reduce(pick).unwrap_or(0.0)
        };
        let [left, top] = [bound(0, f64::min), bound(1, f64::max)];
        let extents = [bound(0, f64::max) - left, top - bound(1, f64::min)];
        let longer = extents[0].max(extents[1]);

        let count = source.vertex_count().max(1) as f64;
        let side = (SPACING * count.sqrt()).clamp(SIDES[0], SIDES[1]);
        let scaled = |length: f64| if longer > 0.0 { length / longer * side } else { 0.0 };
        let [width, height] = extents.map(scaled);
        let (margin, font) = (side / 18.0, side / 55.0);
        // A narrow plot stands in the middle, above a caption of the usual width.
        let indent = margin + (side - width) / 2.0;
        let place = |point: &[f64]| {
            [indent + scaled(point[0] - left), margin + scaled(top - point[1])].map(steps)
        };
        let spacing = (width * height / count).sqrt().max(side / count);
        Plot {
            places: points().map(place).collect(),
            canvas: [side + 2.0 * margin, height + 2.0 * margin + 3.0 * font],
            area: width.max(font) * height.max(font),
            margin,
            dot: (0.22 * spacing).clamp(1.0, 8.0),
            font,
        }
    }

    fn line_width(&self, lines: &[[Place; 2]]) -> f64 {
        let length = |[from, to]: &[Place; 2]| {
            f64::from(to[0] - from[0]).hypot(f64::from(to[1] - from[1])) / GRID
        };
        let usual = (0.6 * self.dot).min(2.0);
        usual.min(MOST_INK * self.area / lines.iter().map(length).sum::<f64>()).max(1.0 / GRID)
    }
}

fn steps(pixels: f64) -> i32 {
    (pixels * GRID).round() as i32
}

/// Lines with round ends. One without length is a dot.
fn write_paths(
    out: &mut Out<'_>,
    class: &str,
    colour: &str,
    width: f64,
    lines: &[[Place; 2]],
) -> io::Result<()> {
    let width = steps(width);
    for chunk in lines.chunks(PATH_MARKS) {
        write!(
            out,
            r#"<path class="{class}" fill="none" stroke="{colour}" stroke-width="{width}" d=""#
        )?;
        for [[x, y], [to_x, to_y]] in chunk {
            write!(out, "M{x} {y}l{} {}", to_x - x, to_y - y)?;
        }
        writeln!(out, r#""/>"#)?;
    }
    Ok(())
}

/// Each name stands above its point, or below it if the partner is above.
fn write_names(
    out: &mut Out<'_>,
    source: &PointSource,
    report: &Report,
    plot: &Plot,
) -> io::Result<()> {
    let mut is_below = vec![false; plot.places.len()];
    for pair in report.edges {
        is_below[if plot.places[pair.u][1] > plot.places[pair.v][1] { pair.u } else { pair.v }] =
            true;
    }
    let size = 0.9 * plot.font;
    writeln!(out, r#"<g font-size="{}" text-anchor="middle" fill="{INK}">"#, steps(size))?;
    for (vertex, &[x, y]) in plot.places.iter().enumerate() {
        let name = shortened(&source.name(vertex).to_string());
        // A letter is some 0.6 of the font's size wide.
        let half = steps(0.3 * size * name.chars().count() as f64);
        let x = x.max(half).min(steps(plot.canvas[0]) - half);
        let y = y + steps(if is_below[vertex] { 1.5 * size } else { -0.8 * size });
        writeln!(out, r#"<text x="{x}" y="{y}">{}</text>"#, escape(&name))?;
    }
    writeln!(out, "</g>")
}

/// The files' names in their colours, and the totals.
fn write_caption(
    out: &mut Out<'_>,
    source: &PointSource,
    report: &Report,
    plot: &Plot,
) -> io::Result<()> {
    let [x, size] = [plot.margin, plot.font].map(steps);
    let [upper, lower] = [2.4, 1.0].map(|lines| steps(plot.canvas[1] - lines * plot.font));
    write!(out, r#"<text x="{x}" y="{upper}" font-size="{size}" fill="{INK}">"#)?;
    for (set, file) in source.files().enumerate() {
        let title = stream::title(file.path.file_name().map_or(&file.path, |name| name.as_ref()));
        let (joint, colour) = (if set > 0 { " against " } else { "" }, COLOURS[set][0]);
        write!(out, r#"{joint}<tspan fill="{colour}">{}</tspan>"#, escape(&shortened(&title)))?;
    }
    writeln!(out, "</text>")?;
    let (pairs, quality) = (report.edges.len(), &report.quality);
    writeln!(
        out,
        r#"<text x="{x}" y="{lower}" font-size="{size}" fill="{INK}">{}: {}, {} unmatched, weight {} ({})</text>"#,
        quality.status,
        count(pairs, "pair"),
        report.paired(plot.places.len()).iter().filter(|&&is_paired| !is_paired).count(),
        quality.weight,
        source.metric()
    )
}

fn shortened(name: &str) -> String {
    let name = printable(name);
    match name.char_indices().nth(NAME_LETTERS) {
        Some((end, _)) => format!("{}…", &name[..end]),
        None => name.into(),
    }
}

/// Besides the control characters, XML forbids two others.
fn escape(text: &str) -> String {
    let text = text.replace(['\u{fffe}', '\u{ffff}'], "\u{fffd}");
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;")
}
