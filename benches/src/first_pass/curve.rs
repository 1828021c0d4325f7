//! The chart of the first pass: each ratio by the size of the text, with both axes logarithmic.

const COLOURS: [&str; 3] = ["#2c7fb8", "#e08214", "#31a354"];
const LEFT: f64 = 60.0;
const RIGHT: f64 = 640.0;
const TOP: f64 = 40.0;
const BOTTOM: f64 = 400.0;

/// One language, beside one peer.
pub struct Curve {
    label: String,
    /// Bytes, and the peer's time over ours.
    pub points: Vec<(f64, f64)>,
}

impl Curve {
    pub fn new(language: &str, peer: &str) -> Self {
        Self { label: format!("{language}, beside {peer}"), points: Vec::new() }
    }

    /// The line, and its entry in the legend.
    fn draw(&self, style: &str, entry: usize) -> String {
        let points: Vec<String> =
            self.points.iter().map(|&(bytes, ratio)| format!("{:.1},{:.1}", x(bytes), y(ratio))).collect();
        let height = TOP + 10.0 + 22.0 * entry as f64;
        format!(
            "<polyline points='{}' fill='none' {style}/><path d='M{} {height}h30' {style}/><text x='{}' y='{}'>{}</text>\n",
            points.join(" "),
            RIGHT + 20.0,
            RIGHT + 58.0,
            height + 4.0,
            self.label
        )
    }
}

/// From 5 kB to 250 MB.
fn x(bytes: f64) -> f64 {
    LEFT + (RIGHT - LEFT) * (bytes / 5e3).log10() / 5e4f64.log10()
}

/// From 0.03× to 300×.
fn y(ratio: f64) -> f64 {
    BOTTOM - (BOTTOM - TOP) * (ratio / 0.03).log10() / 4.0
}

/// Each language has a colour, and its second curve is dashed.
pub fn chart(languages: &[[Curve; 2]]) -> String {
    let mut svg = String::from(
        "<svg xmlns='http://www.w3.org/2000/svg' width='880' height='430' font-family='sans-serif' font-size='12'>\n\
         <rect width='100%' height='100%' fill='white'/>\n\
         <text x='10' y='20' font-weight='bold'>How many times as fast relparse is on new text, in a fresh process. \
         Above the black line it leads.</text>\n",
    );
    for (bytes, label) in [(1e4, "10 kB"), (1e5, "100 kB"), (1e6, "1 MB"), (1e7, "10 MB"), (1e8, "100 MB")] {
        let x = x(bytes);
        svg += &format!("<path d='M{x:.1} {TOP}V{BOTTOM}' stroke='#ddd'/>");
        svg += &format!("<text x='{x:.1}' y='{}' text-anchor='middle'>{label}</text>\n", BOTTOM + 16.0);
    }
    for ratio in [0.1, 0.3, 1.0, 3.0, 10.0, 30.0, 100.0] {
        let y = y(ratio);
        let colour = if ratio == 1.0 { "black" } else { "#ddd" };
        svg += &format!("<path d='M{LEFT} {y:.1}H{RIGHT}' stroke='{colour}'/>");
        svg += &format!("<text x='{}' y='{:.1}' text-anchor='end'>{ratio}×</text>\n", LEFT - 6.0, y + 4.0);
    }
    for (number, ([solid, dashed], colour)) in languages.iter().zip(COLOURS).enumerate() {
        let style = format!("stroke='{colour}' stroke-width='2'");
        svg += &solid.draw(&style, 2 * number);
        svg += &dashed.draw(&format!("{style} stroke-dasharray='6 4'"), 2 * number + 1);
    }
    svg + "</svg>\n"
}
