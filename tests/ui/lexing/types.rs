fn text_scanner(rest: &str) -> Option<usize> {
    rest.find(';')
}

struct Bytes;
lalr::grammar! {
    #![bytes]
    impl Bytes;
    #[scan(text_scanner)]
    token RAW = "#";
    pub rule raw -> &'src str { RAW }
}

struct Comments(Vec<String>);
lalr::grammar! {
    impl Comments;
    skip text:"#.*" => self.0.push(text);
    token NL: () = "\n";
    pub rule line -> usize { end:NL => end }
}

struct Soft;
lalr::grammar! {
    impl Soft;
    tokens u8 { "on" = 0, NAME: u8 = name => name }
    soft "on" = NAME => "on";
    pub rule name -> u8 { "on" NAME }
}

fn main() {}
