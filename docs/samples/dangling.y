%token s c e
%expect 1
%%
S: s | c S C;
C: e S | %empty;
