//! Tables and the chart.

/// Three significant digits.
pub fn figure(value: f64) -> String {
    let decimals = if value > 0.0 { (2.0 - value.log10().floor()).clamp(0.0, 3.0) } else { 0.0 };
    format!("{value:.0$}", decimals as usize)
}

fn scaled(value: f64, units: [(f64, &str); 4]) -> String {
    let (size, unit) = units.into_iter().find(|&(size, _)| value >= size).unwrap_or(units[3]);
    format!("{} {unit}", figure(value / size))
}

pub fn time(seconds: f64) -> String {
    scaled(seconds, [(1.0, "s"), (1e-3, "ms"), (1e-6, "µs"), (1e-9, "ns")])
}

pub fn size(bytes: f64) -> String {
    scaled(bytes, [(1e9, "GB"), (1e6, "MB"), (1e3, "kB"), (1.0, "B")])
}

pub fn heading(title: &str, columns: &[&str]) {
    println!("\n### {title}\n\n| {} |\n|{}", columns.join(" | "), "---|".repeat(columns.len()));
}

pub fn row(name: &str, cells: impl IntoIterator<Item = String>) {
    println!("| {name} | {} |", cells.into_iter().collect::<Vec<_>>().join(" | "));
}

struct Ratio {
    work: String,
    peer: String,
    cells: [String; 2],
    /// Their figure over ours.
    ratio: f64,
    goal: Option<f64>,
}

#[derive(Default)]
pub struct Ratios(Vec<Ratio>);

impl Ratios {
    /// `figures` are ours and theirs, and less is better.
    pub fn add(
        &mut self,
        work: &str,
        peer: &str,
        figures: [f64; 2],
        show: fn(f64) -> String,
        goal: Option<f64>,
    ) {
        self.0.push(Ratio {
            work: work.to_string(),
            peer: peer.to_string(),
            cells: figures.map(show),
            ratio: figures[1] / figures[0],
            goal,
        });
    }

    pub fn print(&self) {
        heading("Ratios", &["Work", "Beside", "relparse", "Theirs", "Ratio", "Goal"]);
        for Ratio { work, peer, cells: [ours, theirs], ratio, goal } in &self.0 {
            let goal = goal.map_or(String::new(), |goal| {
                format!(
                    "{}×{}",
                    (goal * 100.0).round() / 100.0,
                    if *ratio < goal { ", **missed**" } else { "" }
                )
            });
            row(work, [peer.clone(), ours.clone(), theirs.clone(), format!("{}×", figure(*ratio)), goal]);
        }
    }

    /// A bar for each ratio, on a logarithmic scale, with a tick at its goal.
    pub fn chart(&self) -> String {
        let (position, bottom) = (|ratio: f64| 560.0 + 115.0 * ratio.log10(), 34 + 22 * self.0.len());
        let mut svg = format!(
            "<svg xmlns='http://www.w3.org/2000/svg' width='920' height='{}' font-family='sans-serif' font-size='12'>\n",
            bottom + 24
        );
        svg += "<rect width='100%' height='100%' fill='white'/>\n";
        svg += "<text x='10' y='20' font-weight='bold'>How many times better relparse is. The tick is the goal; orange bars miss it.</text>\n";
        for mark in [0.1, 1.0, 10.0, 100.0] {
            let x = position(mark);
            svg += &format!(
                "<path d='M{x} 30V{bottom}' stroke='#ccc'/><text x='{x}' y='{}' text-anchor='middle'>{mark}×</text>\n",
                bottom + 15
            );
        }
        for (y, Ratio { work, peer, ratio, goal, .. }) in (34..).step_by(22).zip(&self.0) {
            let (colour, label) = (
                if goal.is_some_and(|goal| *ratio < goal) { "#e08214" } else { "#2c7fb8" },
                format!("{work}, beside {peer}").replace('`', ""),
            );
            svg += &format!("<text x='435' y='{}' text-anchor='end'>{label}</text>", y + 12);
            svg += &format!(
                "<path d='M{} {}H{:.1}' stroke='{colour}' stroke-width='14'/>",
                position(1.0),
                y + 8,
                position(*ratio)
            );
            svg.extend(goal.map(|goal| {
                format!("<path d='M{:.1} {}v18' stroke='black' stroke-width='2'/>", position(goal), y - 1)
            }));
            svg += &format!(
                "<text x='{:.1}' y='{}'>{}×</text>\n",
                position(ratio.max(goal.unwrap_or(1.0)).max(1.0)) + 6.0,
                y + 12,
                figure(*ratio)
            );
        }
        svg + "</svg>\n"
    }
}
