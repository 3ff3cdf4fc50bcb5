% Prints, for each line "Goal ⟹ Outcome" of a table, the line with the outcome that this system
% gives. It runs unchanged in SWI-Prolog. An outcome is the goal's output between « and », then its
% first answers with " ; " between them, or "no", or "throws" and the formal part of an error.

run_table(File) :-
    setup_call_cleanup(open(File, read, In, [encoding(utf8)]), run_lines(In), close(In)).

run_lines(In) :-
    read_line_to_string(In, Line),
    (   Line == end_of_file -> true
    ;   ( once(sub_string(Line, Length, _, _, " ⟹")) -> run_line(Line, Length) ; writeln(Line) ),
        run_lines(In)
    ).

run_line(Line, Length) :-
    sub_string(Line, 0, Length, _, Text),
    with_output_to(string(Output), catch(answers(Text, Outcome), Ball, thrown(Ball, Outcome))),
    split_string(Output, "\n", "", Lines),
    atomic_list_concat(Lines, '⏎', Flat),
    (   Output == ""
    ->  format("~w ⟹ ~w~n", [Text, Outcome])
    ;   format("~w ⟹ «~w» ~w~n", [Text, Flat, Outcome])
    ).

answers(Text, Outcome) :-
    atom_to_term(Text, Goal, Bindings),
    exclude(is_hidden, Bindings, Shown),
    findall(Answer, ( limit(8, user:Goal), written(Shown, Answer) ), Answers),
    ( Answers == [] -> Outcome = no ; atomic_list_concat(Answers, ' ; ', Outcome) ).

is_hidden(Name = _) :- sub_atom(Name, 0, 1, _, '_').

written(Bindings, Answer) :-
    copy_term_nat(Bindings, Copy),
    numbervars(Copy, 0, _),
    maplist(binding_text, Copy, Texts),
    ( Texts == [] -> Answer = yes ; atomic_list_concat(Texts, ', ', Answer) ).

binding_text(Name = Value, Text) :- format(atom(Text), "~w = ~q", [Name, Value]).

thrown(Ball, Outcome) :-
    copy_term_nat(Ball, Copy),
    numbervars(Copy, 0, _),
    (   Copy = error(syntax_error(_), _) -> Shown = syntax_error
    ;   Copy = error(Formal, _) -> Shown = Formal
    ;   Shown = Copy
    ),
    format(atom(Outcome), "throws ~q", [Shown]).

% What the tables call

:- dynamic fact/1, pair/2, rule/1.

age(ann, 7).
age(bob, 9).
age(cy, 7).

cut_inside(X) :- ( X = 1 ; X = 2 ), !.
cut_inside(3).

greeting --> [hello], subject.
subject --> [world].
subject --> "you".
digits([D|Ds]) --> [D], { code_type(D, digit) }, !, digits(Ds).
digits([]) --> [].
peek(X), [X] --> [X].

:- table path/2, even/1, odd/1, fib/2, unreached/1.

edge(a, b). edge(b, c). edge(c, a). edge(d, a).
path(X, Y) :- path(X, Z), path(Z, Y).
path(X, Y) :- edge(X, Y).
unreached(X) :- edge(X, _), \+ path(a, X).
even(0).
even(N) :- odd(M), M < 6, N is M + 1.
odd(N) :- even(M), N is M + 1.
fib(N, F) :- ( N < 2 -> F = N ; A is N - 1, B is N - 2, fib(A, G), fib(B, H), F is G + H ).

domain:attr_unify_hook(Allowed, Value) :- memberchk(Value, Allowed).
