%token N
%%
top: 'l' p '.' | 'l' q '!' | 'r' q '.' | 'r' p '!';
p: N;
q: N;
