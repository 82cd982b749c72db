%{
#include <stdio.h> /* a stray } and %% in code */
%}
%code requires { struct pair { int left, right; }; }
%union { double number; }
%token <number> NUM 300 "number"
%token LE "<="
%type <std::map<int, std::vector<int>>> exp
%left "<=" '-'
%%
input: %empty | input line
line: '\n' | exp '\n' { printf("}%g\n", $1); /* } */ } | error '\n' { char c = '}'; // }
  }
  ;
exp[result]
  : "number"
  | exp[a] "<=" exp[b] { $result = $a <= $b; }
  | '-' exp %prec LE
  | '{' { enter(); } exp '}' { leave(); }
%%
int main(void) { return yyparse(); }
