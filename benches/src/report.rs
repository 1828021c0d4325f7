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

    /// The table, and under it the ratios that are below their goals.
    pub fn print(&self) {
        heading("Ratios", &["Work", "Beside", "relparse", "Theirs", "Ratio"]);
        for Ratio { work, peer, cells: [ours, theirs], ratio, .. } in &self.0 {
            row(work, [peer.clone(), ours.clone(), theirs.clone(), format!("{}×", figure(*ratio))]);
        }
        for Ratio { work, peer, ratio, goal, .. } in &self.0 {
            if let Some(goal) = goal.filter(|goal| ratio < goal) {
                println!("\n{work}, beside {peer}, is below its goal of {}×.", figure(goal));
            }
        }
    }

    /// A bar for each ratio, on a logarithmic scale.
    pub fn chart(&self) -> String {
        let position = |ratio: f64| 560.0 + 115.0 * ratio.log10();
        let bottom = 34 + 22 * self.0.len();
        let mut svg = format!(
            "<svg xmlns='http://www.w3.org/2000/svg' width='920' height='{}' font-family='sans-serif' font-size='12'>\n",
            bottom + 24
        );
        svg += "<rect width='100%' height='100%' fill='white'/>\n";
        svg += "<text x='10' y='20' font-weight='bold'>How many times better relparse is. Orange bars are below 1×.</text>\n";
        for mark in [0.1, 1.0, 10.0, 100.0] {
            let x = position(mark);
            svg += &format!(
                "<path d='M{x} 30V{bottom}' stroke='#ccc'/><text x='{x}' y='{}' text-anchor='middle'>{mark}×</text>\n",
                bottom + 15
            );
        }
        for (y, Ratio { work, peer, ratio, .. }) in (34..).step_by(22).zip(&self.0) {
            let colour = if *ratio < 1.0 { "#e08214" } else { "#2c7fb8" };
            let label = format!("{work}, beside {peer}").replace('`', "");
            svg += &format!("<text x='435' y='{}' text-anchor='end'>{label}</text>", y + 12);
            svg += &format!(
                "<path d='M{} {}H{:.1}' stroke='{colour}' stroke-width='14'/>",
                position(1.0),
                y + 8,
                position(*ratio)
            );
            svg += &format!(
                "<text x='{:.1}' y='{}'>{}×</text>\n",
                position(ratio.max(1.0)) + 6.0,
                y + 12,
                figure(*ratio)
            );
        }
        svg + "</svg>\n"
    }
}
