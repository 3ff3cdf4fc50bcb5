% A plain interpreter of clauses: the slow twin of the compiler. It uses only facts, conjunctions
% and calls, so that it shares none of the compiler's branches, cuts or tests with what it checks.
%
% A goal gives `answer` for each answer, and `cut` once a cut has taken its other choices away.

interpret(Goal) :- until_cut(solve(Goal, Outcome), Outcome).

until_cut(Generator, Outcome) :-
    catch(( call(Generator), proceed(Outcome) ), cut, fail).

proceed(answer).
proceed(cut) :- throw(cut).

solve(Goal, Outcome) :- once(kind(Goal, Kind)), solve(Kind, Goal, Outcome).

kind((_, _), and).
kind((_ -> _ ; _), if).
kind((_ *-> _ ; _), soft_if).
kind((_ ; _), or).
kind(\+ _, not).
kind(!, cut).
kind(Goal, defined) :- predicate_property(Goal, has_rules), predicate_property(Goal, dynamic).
kind(_, other).

solve(and, (A, B), Outcome) :- solve(A, First), after(First, B, Outcome).
solve(or, (A ; _), Outcome) :- solve(A, Outcome).
solve(or, (_ ; B), Outcome) :- solve(B, Outcome).
solve(if, (If -> Then ; Else), Outcome) :- once(choose(If, Then, Else, Next)), solve(Next, Outcome).
solve(soft_if, (If *-> Then ; Else), Outcome) :-
    once(choose(\+ \+ If, (call_interpreted(If), Then), Else, Next)),
    solve(Next, Outcome).
solve(not, \+ Goal, answer) :- once(choose(Goal, fail, true, Next)), call(Next).
solve(cut, !, answer).
solve(cut, !, cut).
solve(defined, Goal, answer) :- until_cut(by_clause(Goal, Outcome), Outcome).
solve(other, Goal, answer) :- call(Goal).

after(answer, Goal, Outcome) :- solve(Goal, Outcome).
after(cut, _, cut).

choose(If, Then, _, Then) :- interpret(If).
choose(_, _, Else, Else).

by_clause(Goal, Outcome) :- clause(Goal, Body), solve(Body, Outcome).

call_interpreted(Goal) :- interpret(Goal).
