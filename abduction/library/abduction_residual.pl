% Rewrites a goal into code that runs it and collects its conditions. That code runs in
% abduction_ground.pl, which has or imports the predicates that it calls without a prefix.
%
% at(Module, Place, Caller, Sign, Order, Scope) says where a goal stands. Sign is how it bears on
% its clause; see abduction_polarity.pl. Scope is what its cuts work on, or `none` if no condition
% comes before any of them; see abduction_order.pl. Order is what is wanted of its proofs:
%
%   any     which answers there are. Calls go through tables.
%   first   the answers in Prolog's order, for a cut. Calls with variables run their clauses.
%   listed  the same, for a list.
%   every   also an answer as often as Prolog gives it.
:- module(abduction_residual, []).

:- use_module([library(abduction_analysis), library(abduction_polarity),
               library(abduction_procedures), library(program_goals)]).

:- export([prepared/5, residual/5, enclosed/4, literal_of/4, given_goals/4, table_key/3,
           predicate_of/2, in_order/2, is_collection/1, wants_proofs/0]).

:- dynamic wants_proofs/0.

table_key(Module, Goal, Key) :- ( Module == user -> Key = Goal ; Key = Module:Goal ).

predicate_of(Key, Module:(Name/Arity)) :-
    ( Key = Module:Goal -> true ; Module = user, Goal = Key ),
    functor(Goal, Name, Arity).

in_order(Goal, abduction_order:Goal) :- needs(abduction_order).
by_closure(Goal, abduction_closures:Goal) :- needs(abduction_closures).

% What must be known of the whole clause is worked out first. Outside is the rest of it.
prepared(Written, Module, Outside, IsLast, Body) :-
    (   ( cuts_late(Written, Module) ; sub_term(Part, Written), needs_clause(Part, Module) )
    ->  needs(abduction_collections),
        abduction_collections:prepare_clause(Written, in(Module, Outside), IsLast, Body)
    ;   Body = Written
    ).

needs_clause(Goal, Module) :-
    compound(Goal),
    Goal \= (_, _),
    (   Goal = (If -> _) -> goal_depends(If, Module, _)
    ;   ( is_collection(Goal) ; returns_list(Goal, Module) ) -> goal_depends(Goal, Module, _)
    ).

is_collection(Goal) :- functor(Goal, Name, Arity), collection(Name, Arity).

collection(once, 1).       collection(ignore, 1).         collection(findall, 3).
collection(bagof, 3).      collection(setof, 3).          collection(distinct, 1).
collection(distinct, 2).   collection(aggregate_all, 3).  collection(aggregate_all, 4).
collection(aggregate, 3).  collection(aggregate, 4).      collection(include, 3).
collection(exclude, 3).    collection(partition, 4).

% residual(Goal, At, Before, After, Code): Code runs Goal, and adds its conditions to Before.
residual(Goal, At, Before, After, Code) :-
    At = at(Module, Place, Caller, Sign, Order, Scope),
    (   ( var(Goal) ; Goal = Other:_, var(Other) )
    ->  inside(At, pro, Order, Own), by_closure(run(Goal, Own, Before, After), Code)
    ;   Goal == !
    ->  (   Scope == none -> Code = !, After = Before
        ;   in_order(cut(Scope, Before, After, IsSure), Cut),
            Code = ( Cut, ( IsSure == true -> ! ; true ) )
        )
    ;   Goal = Other:Inner, atom(Other)
    ->  residual(Inner, at(Other, Place, Caller, Sign, Order, Scope), Before, After, Code)
    ;   branching(Goal, At, Before, After, Code)
    ->  true
    ;   \+ goal_depends(Goal, Module, _)
    ->  plain(Goal, At, Code), After = Before
    ;   role(Goal, Role)
    ->  assumption(Goal, Role, At, Atom, Code), After = [Atom|Before]
    ;   home(Goal, Module, Home, Properties), Home \== library
    ->  rule_call(Goal, Home, Properties, At, Before, After, Code)
    ;   inside(At, pro, Order, Own), meta_call(Goal, Own, Before, After, Code)
    ->  true
    ;   Code = cannot(Place, "has an abducible or observable inside", Goal)
    ).

assumption(Goal, Role, At, Atom, Code) :-
    inside(At, pro, any, Site),
    (   arg(5, At, any) -> Search = reached(Goal, Atom)
    ;   in_order(reached_in_order(Goal, Atom), Search)
    ),
    (   Role == observable -> Code = Search
    ;   assuming(Goal, Atom, ( note_unbound(Goal, Site), Search ), Code)
    ).

assuming(Abducible, Atom, IfUnbound, Code) :-
    Code = ( '$ground_assume'(Found, Abducible), ( Found \== 0 -> Atom = Found ; IfUnbound ) ).

rule_call(Goal, Home, Properties, At, Before, After, Code) :-
    At = at(_, Place, _, _, Order, _),
    table_key(Home, Goal, Key),
    note_call(Goal, At),
    (   is_constraint(Goal, Home) -> Code = cannot(Place, "posts the CHR constraint", Goal)
    ;   memberchk(tabled, Properties)
    ->  in_order(derive_tabled(Key, Order, Place, Before, After), Code)
    ;   Order == any -> Code = derive(Key, Before, After)
    ;   in_order(prove(Order, Key, Place, Before, After), Code)
    ).

% Code is to be called, and gives the conditions of Goal alone. A cut in Goal reaches no further.
enclosed(Goal, At, Own, Code) :-
    At = at(Module, Place, Caller, Sign, Order, none),
    (   cuts_late(Goal, Module)
    ->  residual(Goal, at(Module, Place, Caller, Sign, Order, Scope), [], Inner, Proof),
        in_order(scoped(Scope, Proof, Inner, Own), Code)
    ;   residual(Goal, At, [], Own, Proof), outlined(Proof, Goal-Own, Code)
    ).

% Code binds Literal to what is true exactly when Goal is. A ground abducible is its own literal.
literal_of(Goal, At, Literal, Code) :-
    enclosed(Goal, At, Own, Proof),
    (   is_assumption(Goal, At, Abducible)
    ->  assuming(Abducible, Literal, holds(Own, Proof, Literal), Code)
    ;   '$match'(Proof, derive(Key, _, _))
    ->  Code = call_holds(Key, Literal)
    ;   Code = holds(Own, Proof, Literal)
    ).

is_assumption(Goal, At, Abducible) :-
    ( '$match'(Goal, (Abducible, Rest)) -> Rest == true ; Abducible = Goal ),
    callable(Abducible),
    arg(1, At, Module),
    role(Abducible, Role), Role \== observable, goal_depends(Abducible, Module, _).

% The program's own goals that a proof shows without a proof of their own.
given_goals(Body, Module, Goals, Rest) :-
    (   '$match'(Body, (A, B))
    ->  given_goals(A, Module, Goals, Middle), given_goals(B, Module, Middle, Rest)
    ;   callable(Body), home(Body, Module, Home, _), Home \== library,
        \+ goal_depends(Body, Module, _)
    ->  Goals = [Body|Rest]
    ;   Goals = Rest
    ).

% A built-in that every module shares needs no prefix, and can then be compiled in line. The tables
% hear of a goal that may change the database, each time that it ends.
plain(Goal, at(Module, Place, _, _, _, _), Code) :-
    (   reaches_effect(Goal, Module)
    ->  placed(Place, "warning: ", "", [], Text),
        Note = '$ground_effect'(Text),
        Code = ( ( true ; Note, fail ), Module:Goal, Note )
    ;   callable(Goal), '$properties'(Module:Goal, Properties), memberchk(inlined, Properties)
    ->  Code = Goal
    ;   Code = Module:Goal
    ).

branching((A, B), At, Before, After, Code) :-
    At = at(Module, Place, Caller, _, Order, Scope),
    (   shares_state(A, B, Module)
    ->  Code = cannot(Place, "hands on a backtrackable variable from", A)
    ;   (   Scope \== none, has_cut(B)
        ->  ( Order == any -> Early = first ; Early = Order ),
            First = at(Module, Place, Caller, both, Early, Scope)
        ;   First = At
        ),
        residual(A, First, Before, Middle, CodeA),
        residual(B, At, Middle, After, CodeB),
        Code = (CodeA, CodeB)
    ).
branching('|'(A, B), At, Before, After, Code) :- branching((A ; B), At, Before, After, Code).
branching((If -> Then), At, Before, After, Code) :-
    branching((If -> Then ; fail), At, Before, After, Code).
branching((If *-> Then), At, Before, After, Code) :-
    branching((If *-> Then ; fail), At, Before, After, Code).
branching((Either ; Or), At, Before, After, Code) :-
    (   nonvar(Either), Either =.. [Arrow, If, Then], memberchk(Arrow, [(->), (*->)])
    ->  conditional(Arrow, If, Then, Or, At, Before, After, Code)
    ;   branch(Either, At, Before, After, CodeEither),
        branch(Or, At, Before, After, CodeOr),
        Code = ( CodeEither ; CodeOr )
    ).

branch(Goal, At, Before, After, ( Code, After = Own )) :- residual(Goal, At, Before, Own, Code).

conditional(Arrow, If, Then, Else, At, Before, After, Code) :-
    At = at(Module, _, _, _, _, _),
    (   \+ goal_depends(If, Module, _)
    ->  plain(If, At, Test),
        branch(Then, At, Before, After, CodeThen),
        branch(Else, At, Before, After, CodeElse),
        First =.. [Arrow, Test, CodeThen],
        Code = ( First ; CodeElse )
    ;   Arrow == (*->)
    ->  branching((call(If), Then ; \+ If, Else), At, Before, After, Code)
    ;   Else == fail
    ->  ( has_cut(Then) -> Sign = both ; Sign = pro ),
        choice(If, Sign, At, true, Before, Middle, Choice),
        residual(Then, At, Middle, After, CodeThen),
        Code = ( Choice, CodeThen )
    ;   choice(If, both, At, Holds, Before, Middle, Choice),
        branch(Then, At, Middle, After, CodeThen),
        branch(Else, At, Middle, After, CodeElse),
        Code = ( Choice, ( Holds == true -> CodeThen ; CodeElse ) )
    ).

% Code succeeds for each answer that may be the first of If, and then once with Holds as `false`.
% Where If binds nothing that is used, it is enough to know whether it has an answer.
choice(If, Sign, At, Holds, Before, After, Code) :-
    ( '$match'(If, '$giving'(Outputs, Goal)) -> true ; Goal = If, term_variables(If, Outputs) ),
    inside(At, Sign, any, Testing),
    (   wants_proofs
    ->  condition(Goal, Testing, Each, Proofs), Proof = holds(Each, Proofs, Literal)
    ;   literal_of(Goal, Testing, Literal, Proof)
    ),
    (   Holds == true -> Test = ( Proof, tested(Literal, Before, After) )
    ;   Test = ( Proof, decided(Literal, Holds, Before, After) )
    ),
    (   Outputs == []
    ->  Code = Test
    ;   inside(At, both, first, Choosing),
        condition(Goal, Choosing, Own, Answers),
        in_order(first_answer(Own, Answers, Holds, Before, After), First),
        Code = ( ground(Outputs) -> Test ; First )
    ).

% A proof shows the facts that a condition has used, with the bindings that they had there.
condition(Goal, At, Conditions, Code) :-
    At = at(Module, Place, _, _, _, _),
    (   wants_proofs, given_goals(Goal, Module, Facts, []), Facts \== []
    ->  enclosed(Goal, At, Own, Proof), Code = ( Proof, with_facts(Place, Facts, Own, Conditions) )
    ;   enclosed(Goal, At, Conditions, Code)
    ).

meta_call(\+ Goal, At, Before, After, Negation) :-
    inside(At, con, any, Against),
    literal_of(Goal, Against, Literal, Code),
    ( wants_proofs -> Label = label(Literal, Goal) ; Label = true ),
    Negation = ( Code, Label, negated(Literal, Before, After) ).
meta_call('$gather'(Form, Goal), At, Before, After, Code) :-
    abduction_collections:gathering(Form, Goal, At, Before, After, Code).
meta_call(phrase(Body, List), At, Before, After, Code) :-
    meta_call(phrase(Body, List, []), At, Before, After, Code).
meta_call(phrase(Body, List, Rest), At, Before, After, Code) :-
    nonvar(Body),
    dcg_translate_rule((body --> Body), (body(In, Out) :- Goal)),
    Whole = (In = List, Out = Rest, Goal),
    (   has_cut(Goal) -> by_closure(run(Whole, At, Before, After), Code)
    ;   residual(Whole, At, Before, After, Code)
    ).
meta_call(not(Goal), At, Before, After, Code) :- meta_call(\+ Goal, At, Before, After, Code).
meta_call(forall(Each, Test), At, Before, After, Code) :-
    meta_call(\+ ( Each, \+ Test ), At, Before, After, Code).
meta_call(foreach(Each, Do), At, Before, After, Loop) :-
    At = at(_, Place, _, _, Order, _),
    ( Order == every -> inside(At, both, every, Against) ; inside(At, con, any, Against) ),
    enclosed(Each, Against, Given, Generator),
    enclosed(Do, At, Own, Code),
    term_variables(Do, Variables),
    Loop = for_each(Each, Given-Generator, Variables, Own-Code, Order-Place, Before, After).
meta_call(Goal, At, Before, After, Code) :-
    Goal =.. [Name, Closure|Args],
    (   Name == call -> by_closure(run_closure(Closure, Args, At, Before, After), Code)
    ;   Name == maplist -> by_closure(run_over(Args, Closure, At, Before, After), Code)
    ;   Name == foldl, append(Lists, [Start, End], Args)
    ->  by_closure(run_fold(Lists, Closure, Start, End, At, Before, After), Code)
    ;   is_collection(Goal)
    ->  arg(1, At, Module),
        needs(abduction_collections),
        abduction_collections:prepare_collection(Goal, Module, Prepared),
        residual(Prepared, At, Before, After, Code)
    ).
