//! One figure for each language and peer, as text and as a bar chart.

#[derive(Clone, Copy)]
pub struct Rate {
    pub language: &'static str,
    pub peer: &'static str,
    pub megabytes_per_second: f64,
}

/// The geometric means over each language's documents: a list for each, the fastest peer first.
pub fn means(rates: &[Rate]) -> Vec<Vec<Rate>> {
    let mut sorted = rates.to_vec();
    let first = |language| rates.iter().position(|rate| rate.language == language);
    sorted.sort_by_key(|rate| (first(rate.language), rate.peer));
    let mean = |documents: &[Rate]| {
        let logarithms: f64 = documents.iter().map(|rate| rate.megabytes_per_second.ln()).sum();
        Rate { megabytes_per_second: (logarithms / documents.len() as f64).exp(), ..documents[0] }
    };
    let ranking = |language: &[Rate]| {
        let mut peers: Vec<_> = language.chunk_by(|a, b| a.peer == b.peer).map(mean).collect();
        peers.sort_by(|a, b| b.megabytes_per_second.total_cmp(&a.megabytes_per_second));
        peers
    };
    sorted.chunk_by(|a, b| a.language == b.language).map(ranking).collect()
}

pub fn print(means: &[Vec<Rate>]) {
    println!("# language, peer, MB/s (geometric mean of the best rounds), lalr / peer");
    for ranking in means {
        let ours = ranking.iter().find(|rate| rate.peer == "lalr");
        let ours = ours.map_or(f64::NAN, |rate| rate.megabytes_per_second);
        for Rate { language, peer, megabytes_per_second: rate } in ranking {
            println!("{language:13} {peer:14} {rate:8.2} {:8.2}", ours / rate);
        }
    }
}

pub fn chart(means: &[Vec<Rate>]) -> String {
    const ROW: usize = 20;
    const LONGEST_BAR: f64 = 440.0;
    let mut body = String::new();
    let mut y = 0;
    for ranking in means {
        let Rate { language, megabytes_per_second: fastest, .. } = ranking[0];
        y += ROW * 3 / 2;
        body += &format!("<text x='12' y='{y}' font-weight='bold'>{language}, MB/s</text>\n");
        for Rate { peer, megabytes_per_second: rate, .. } in ranking {
            y += ROW;
            let width = LONGEST_BAR * rate / fastest;
            let is_ours = peer.split(['+', ' ']).next() == Some("lalr");
            let colour = if is_ours { "#1a6fc9" } else { "#aab2bb" };
            body += &format!(
                "<text x='122' y='{y}' text-anchor='end'>{peer}</text>\
                 <rect x='130' y='{}' width='{width:.0}' height='14' fill='{colour}'/>\
                 <text x='{:.0}' y='{y}'>{rate:.0}</text>\n",
                y - 12,
                width + 136.0,
            );
        }
    }
    format!(
        "<svg xmlns='http://www.w3.org/2000/svg' width='620' height='{}' font-family='sans-serif' \
         font-size='13'>\n<rect width='100%' height='100%' fill='white'/>\n{body}</svg>\n",
        y + ROW,
    )
}
