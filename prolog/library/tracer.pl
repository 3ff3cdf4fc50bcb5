% A four-port tracer. It interprets the program's own clauses, so untraced code pays nothing.
:- module(tracer, [trace/0, notrace/0, tracing/0, spy/1, nospy/1, nodebug/0, leash/1, traced/1]).

:- use_module(library(program_goals)).

:- meta_predicate traced(0).

% A mode is `creep`, `leap` to the next spy point, or skip(Depth). With none, the tracer is off.
:- dynamic mode/1, spied/2, unleashed/0.

trace :- set_mode(creep).
notrace :- ( spied(_, _) -> set_mode(leap) ; nodebug ).
nodebug :- retractall(mode(_)), nb_setval('$tracer', off).
tracing :- mode(_).

set_mode(Mode) :- retractall(mode(_)), assertz(mode(Mode)), nb_setval('$tracer', on).

spy(Predicate) :-
    must_be(nonvar, Predicate),
    ( Predicate = Name/Arity -> true ; Name = Predicate ),
    assertz(spied(Name, Arity)),
    ( tracing -> true ; set_mode(leap) ).
nospy(Predicate) :-
    ( Predicate = Name/Arity -> true ; Name = Predicate ), retractall(spied(Name, Arity)).

% With leash(none) or leash(-all), the tracer prints and never waits.
leash(Ports) :-
    retractall(unleashed), ( memberchk(Ports, [none, -all, []]) -> assertz(unleashed) ; true ).

% Runs Goal under the tracer, which shows ports from the moment that it is on.
traced(Module:Goal) :- opaque(Goal, Module, 1).

opaque(Goal, Module, Depth) :- '$level'(Level), solve(Goal, Module, Level, Depth).

solve(Goal, Module, Level, Depth) :-
    (   var(Goal) -> instantiation_error(Goal)
    ;   Goal == ! -> '$cut'(Level)
    ;   Goal == true -> true
    ;   Goal = (A, B) -> solve(A, Module, Level, Depth), solve(B, Module, Level, Depth)
    ;   Goal = (Either ; Or) -> branches(Either, Or, Module, Level, Depth)
    ;   ( Goal = (_ -> _) ; Goal = (_ *-> _) ) -> branches(Goal, fail, Module, Level, Depth)
    ;   Goal = (\+ Inner) -> \+ opaque(Inner, Module, Depth)
    ;   Goal = Other:Inner, atom(Other) -> solve(Inner, Other, Level, Depth)
    ;   memberchk(Goal, [trace, notrace, nodebug]) -> call(Goal)
    ;   box(Goal, Module, Depth)
    ).

branches(Either, Or, Module, Level, Depth) :-
    (   '$match'(Either, (If -> Then))
    ->  ( opaque(If, Module, Depth) -> Next = Then ; Next = Or )
    ;   '$match'(Either, (If *-> Then))
    ->  ( opaque(If, Module, Depth) *-> Next = Then ; Next = Or )
    ;   ( Next = Either ; Next = Or )
    ),
    solve(Next, Module, Level, Depth).

% A goal that leaves no choice cannot be redone, and its box closes at the exit.
box(Goal, Module, Depth) :-
    '$level'(Outside),
    ( port('Call', Goal, Depth) ; port('Fail', Goal, Depth), fail ),
    '$level'(Before),
    catch(enter(Goal, Module, Depth), Ball, ( port('Exception', Goal, Depth), throw(Ball) )),
    '$level'(After),
    (   After == Before
    ->  '$cut'(Outside), port('Exit', Goal, Depth)
    ;   ( port('Exit', Goal, Depth) ; port('Redo', Goal, Depth), fail )
    ).

enter(Goal, Module, Depth) :-
    Deeper is Depth + 1,
    (   '$properties'(Module:Goal, Properties)
    ->  true
    ;   Properties = [library]
    ),
    (   Goal =.. [call, Closure|Extra], nonvar(Closure), extended(Closure, Extra, Inner),
        Closure \= (_ >> _)
    ->  opaque(Inner, Module, Deeper)
    ;   is_shown(Goal, Module, Properties, Home)
    ->  by_clause(Goal, Home, Deeper)
    ;   memberchk(library, Properties), memberchk(meta_predicate(Modes), Properties)
    ->  Goal =.. [Name|Args], Modes =.. [_|Each],
        maplist(traced_argument(Module, Deeper), Each, Args, Traced),
        Wrapped =.. [Name|Traced],
        call(Module:Wrapped)
    ;   call(Module:Goal)
    ).

% Code that was generated, as for a constraint or a table, is run and not shown.
is_shown(Goal, Module, Properties, Home) :-
    \+ memberchk(library, Properties),
    \+ memberchk(tabled, Properties),
    \+ ( '$clause_at'(Module:Goal, Body, _:0), is_generated(Body) ),
    memberchk(implementation_module(Home), Properties).

is_generated(Body) :-
    ( Body = (First, _) -> true ; First = Body ),
    callable(First), functor(First, Name, _), sub_atom(Name, 0, 1, _, $).

by_clause(Goal, Module, Depth) :-
    '$level'(Level),
    clause(Module:Goal, Body),
    solve(Body, Module, Level, Depth).

traced_argument(Module, Depth, Mode, Arg, Traced) :-
    ( Mode == 0 -> Traced = tracer:opaque(Arg, Module, Depth) ; Traced = Arg ).

port(Port, Goal, Depth) :-
    (   mode(Mode), stops_at(Mode, Goal, Depth)
    ->  set_mode(creep),
        copy_term_nat(Goal, Plain),
        format(user_error, "   ~w: (~d) ~W",
               [Port, Depth, Plain, [quoted(true), max_depth(10), spacing(next_argument)]]),
        obey(Depth)
    ;   true
    ).

stops_at(creep, _, _).
stops_at(skip(From), _, Depth) :- Depth =< From.
stops_at(leap, Goal, _) :- functor(Goal, Name, Arity), spied(Name, Arity).

% The top level defines '$key'/1 when there is a terminal to ask.
obey(Depth) :-
    (   \+ unleashed, '$properties'('$key'(_), _)
    ->  write(user_error, ' ? '),
        '$key'(Key),
        (   command(Key, Depth, Word, Action)
        ->  format(user_error, "~w~n", [Word]), call(Action)
        ;   format(user_error, "c creep, s skip, l leap, n no tracing, a abort", []), obey(Depth)
        )
    ;   nl(user_error)
    ).

command(Key, _, creep, true) :- memberchk(Key, `c \r\n`).
command(0's, Depth, skip, set_mode(skip(Depth))).
command(0'l, _, leap, set_mode(leap)).
command(0'n, _, 'no tracing', nodebug).
command(Key, _, abort, ( nodebug, abort )) :- memberchk(Key, [0'a, 3, 4, -1]).
