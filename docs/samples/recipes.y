%token WORD
%%
book: recipe | book recipe;
recipe: WORD ':' words;
words: WORD | words WORD;
