/* Every form of Bison's that changes nothing, or that is easy to misread. */
%{
  static const char *close = "%}"; /* %} */
  static char open = '{';
%}
%require "3.6"
%code requires { struct node { int x; }; }
%define api.value.type {struct { int n; }}
%define parse.error verbose
%name-prefix="sink_"
%parse-param {void *a} {void *b}
%locations
%destructor { free($$); } <*> <> NAME
%token <std::map<int, std::vector<a->b>>> NAME 300 _("a name") dotted.and-dashed 0x12d
%token END 0 "end of file"
%token ARROW "->" UNUSED;
%type <n> list "->"
%nterm <n> item
%left "->" '+'
%precedence LOW
%right '\x5e' "**"
%start top
%expect 0
%%
unreachable: NAME;
list[result]: %empty | list[rest] item[one] { $result = '}' + "}\"" /* } */; // }
  } ;;
  | list '\n'
top: list "end of file" '!' | list '\''
%token LATE "late";
item: "a name" { first(); } <n>{ second(); }[two] '\\' { last(); } %prec LOW
    | "late" sum ';'
    | dotted.and-dashed { <% %> } error '\073'
    | endless
sum: sum ARROW sum | sum '+' sum | sum '^' sum | sum POWER sum | '-' sum %prec "**" | NAME
endless: endless NAME;
%token POWER "**";
%%
int main() { @ {
