%token c d
%%
S: C C;
C: c C | d;
