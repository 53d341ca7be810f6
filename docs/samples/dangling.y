%token s c e
%%
S: s | c S C;
C: e S | %empty;
