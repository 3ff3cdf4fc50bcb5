% Rewrites a goal into code that runs it and collects its conditions. That code runs in
% abduction_ground.pl, which has the predicates that it calls.
%
% At is at(Module, Place, Caller, Sign); see abduction_polarity.pl.
:- module(abduction_residual, []).

:- use_module([library(abduction_analysis), library(abduction_polarity), library(abduction_sums),
               library(program_goals)]).

:- export([residual/5, literal_of/4, table_key/3, wants_proofs/0]).

:- dynamic wants_proofs/0.

table_key(Module, Goal, Key) :- ( Module == user -> Key = Goal ; Key = Module:Goal ).

% residual(Goal, At, Before, After, Code): Code runs Goal, and adds its conditions to Before.
residual(Goal, At, Before, After, Code) :-
    At = at(Module, Place, Caller, Sign),
    (   ( var(Goal) ; Goal = Other:_, var(Other) )
    ->  Code = run(Goal, At, Before, After)
    ;   Goal == !
    ->  Code = ( may_cut(Before, Place), ! ), After = Before
    ;   Goal = Other:Inner, atom(Other)
    ->  residual(Inner, at(Other, Place, Caller, Sign), Before, After, Code)
    ;   branching(Goal, At, Before, After, Code)
    ->  true
    ;   \+ goal_depends(Goal, Module, _)
    ->  plain(Goal, Module, Code), After = Before
    ;   role(Goal, Role)
    ->  (   Role == observable -> Code = reached(Goal, Atom)
        ;   Code = ( '$ground_assume'(Goal, Atom) -> true
                   ; note_unbound(Goal, At), reached(Goal, Atom) )
        ),
        After = [Atom|Before]
    ;   home(Goal, Module, Home, _), Home \== library
    ->  table_key(Home, Goal, Key),
        (   is_constraint(Goal, Home)
        ->  Code = cannot(Place, "posts the CHR constraint", Goal)
        ;   note_call(Goal, At), Code = derive(Key, Before, After)
        )
    ;   meta_call(Goal, At, Before, After, Code)
    ->  true
    ;   Code = cannot(Place, "has an abducible or observable inside", Goal)
    ).

% Code binds Literal to what is true exactly when Goal is. A ground abducible is its own literal.
literal_of(Goal, At, Literal, Code) :-
    residual(Goal, At, [], Own, Proof),
    (   is_assumption(Goal, At, Abducible)
    ->  Code = ( '$ground_assume'(Abducible, Literal) -> true ; holds(Own, Proof, Literal) )
    ;   Code = holds(Own, Proof, Literal)
    ).

is_assumption(Goal, At, Abducible) :-
    ( '$match'(Goal, (Abducible, Rest)) -> Rest == true ; Abducible = Goal ),
    callable(Abducible),
    At = at(Module, _, _, _),
    role(Abducible, Role), Role \== observable, goal_depends(Abducible, Module, _).

% A built-in that every module shares needs no prefix, and can then be compiled in line.
plain(Goal, Module, Code) :-
    (   callable(Goal), '$properties'(Module:Goal, Properties), memberchk(inlined, Properties)
    ->  Code = Goal
    ;   Code = Module:Goal
    ).

branching((A, B), At, Before, After, Code) :-
    At = at(Module, Place, _, _),
    (   shares_state(A, B, Module)
    ->  Code = cannot(Place, "hands on a backtrackable variable from", A)
    ;   residual(A, At, Before, Middle, CodeA),
        residual(B, At, Middle, After, CodeB),
        Code = (CodeA, CodeB)
    ).
branching('|'(A, B), At, Before, After, Code) :- branching((A ; B), At, Before, After, Code).
branching((If -> Then), At, Before, After, Code) :-
    branching((If -> Then ; fail), At, Before, After, Code).
branching((If *-> Then), At, Before, After, Code) :-
    branching((If *-> Then ; fail), At, Before, After, Code).
branching((Either ; Or), At, Before, After, Code) :-
    At = at(Module, Place, _, _),
    (   nonvar(Either), Either =.. [Arrow, If, Then], memberchk(Arrow, [(->), (*->)])
    ->  (   goal_depends(If, Module, _)
        ->  branching((If, Then ; \+ If, Or), At, Before, After, Cases),
            Code = ( must_be_ground(If, Place), Cases )
        ;   plain(If, Module, Test),
            branch(Then, At, Before, After, CodeThen),
            branch(Or, At, Before, After, CodeOr),
            First =.. [Arrow, Test, CodeThen],
            Code = ( First ; CodeOr )
        )
    ;   branch(Either, At, Before, After, CodeEither),
        branch(Or, At, Before, After, CodeOr),
        Code = ( CodeEither ; CodeOr )
    ).

branch(Goal, At, Before, After, ( Code, After = Own )) :- residual(Goal, At, Before, Own, Code).

meta_call(\+ Goal, At, Before, After, Negation) :-
    flipped(At, Against),
    literal_of(Goal, Against, Literal, Code),
    ( wants_proofs -> Label = label(Literal, Goal) ; Label = true ),
    Negation = ( Code, Label, negated(Literal, Before, After) ).
meta_call(aggregate_all(Spec, Each, Total), At, Before, After, Aggregate) :-
    At = at(_, Place, _, _),
    (   '$match'(Spec, compared(Plain, Operator, Bound))
    ->  Use = sum_compares(Operator, Sum, Bound, Plain, Before, After)
    ;   Plain = Spec, Operator = (=:=), Use = sum_equals(Sum, Total, Place-Plain, Before, After)
    ),
    weight_of(Plain, Weight),
    (   may_be_negative(Weight, Each) -> mixed(At, Inside)
    ;   memberchk(Operator, [>, >=]) -> Inside = At
    ;   memberchk(Operator, [<, =<]) -> flipped(At, Inside)
    ;   mixed(At, Inside)
    ),
    residual(Each, Inside, [], Own, Code),
    Aggregate = ( findall(Weight-Own, Code, Instances), new_sum(Instances, Place, Sum), Use ).
meta_call(phrase(Body, List), At, Before, After, Code) :-
    meta_call(phrase(Body, List, []), At, Before, After, Code).
meta_call(phrase(Body, List, Rest), At, Before, After, Code) :-
    nonvar(Body),
    \+ ( sub_term(Part, Body), Part == ! ),
    dcg_translate_rule((body --> Body), (body(In, Out) :- Goal)),
    residual((In = List, Out = Rest, Goal), At, Before, After, Code).
meta_call(not(Goal), At, Before, After, Code) :- meta_call(\+ Goal, At, Before, After, Code).
meta_call(forall(Each, Test), At, Before, After, Code) :-
    meta_call(\+ ( Each, \+ Test ), At, Before, After, Code).
meta_call(foreach(Each, Do), At, Before, After, Loop) :-
    At = at(_, Place, _, _),
    flipped(At, Against),
    residual(Each, Against, [], Given, Generator),
    residual(Do, At, [], Own, Code),
    Loop = for_each(Each, Given-Generator, Do, Own-Code, Place, Before, After).
meta_call(Goal, At, Before, After, Code) :-
    Goal =.. [Name, Closure|Args],
    (   Name == call -> Code = run_closure(Closure, Args, At, Before, After)
    ;   Name == maplist -> Code = run_over(Args, Closure, At, Before, After)
    ).
