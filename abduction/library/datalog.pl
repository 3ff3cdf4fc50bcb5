% Datalog, bottom up. A program is a list of rules, or of Name/Arity for clauses that are loaded.
% The predicates in its heads start empty; all others are the database, and may be negated.
:- module(datalog, [datalog/2, datalog_stages/2, show_stages/1]).

:- use_module(library(program_goals)).

:- dynamic relation/1.

datalog(Program, Facts) :- datalog_stages(Program, Stages), append(Stages, All), sort(All, Facts).

show_stages(Program) :-
    datalog_stages(Program, Stages),
    forall(nth1(Number, Stages, Facts), format("stage ~d adds ~q~n", [Number, Facts])).

% Each stage is the list of the facts that are new in it.
datalog_stages(Program, Stages) :-
    findall(Head-Body, ( member(Item, Program), rule_in(Item, Head, Body) ), Clauses),
    findall(Name/Arity, ( member(Head-_, Clauses), functor(Head, Name, Arity) ), Derived),
    maplist(parsed(Derived), Clauses, Rules),
    domain(Rules, Domain),
    findall(Head, ( member(rule(Head, [], Tests), Rules), tested(Tests, Head, Domain) ), First),
    call_cleanup(stages(First, Rules, Domain, Stages), forget).

rule_in(Name/Arity, Head, Body) :- !, functor(Head, Name, Arity), clause(user:Head, Body).
rule_in((Head :- Body), Head, Body) :- !.
rule_in(Fact, Fact, true).

parsed(Derived, Head-Body, rule(Head, Recursive, Tests)) :-
    conjuncts(Body, Goals, []),
    partition(is_derived(Derived), Goals, Recursive, Tests),
    (   member(Test, Tests),
        ( ( Test = (\+ Part) ; Test = not(Part) ) ; sub_term(Part, Test), compound(Part) ),
        is_derived(Derived, Part)
    ->  domain_error(datalog_goal, Test)
    ;   compound(Head), arg(_, Head, Arg), compound(Arg)
    ->  domain_error(datalog_head, Head)
    ;   true
    ).

is_derived(Derived, Goal) :- functor(Goal, Name, Arity), memberchk(Name/Arity, Derived).

% Only a rule that uses a fact of the last stage can give a new one.
stages(Found, Rules, Domain, Stages) :-
    sort(Found, Distinct),
    exclude(is_known, Distinct, New),
    (   New == []
    ->  Stages = []
    ;   Stages = [New|Later],
        forall(member(Fact, New), ( stored(Fact, Clause), assertz(Clause) )),
        findall(Head,
                (   member(rule(Head, Recursive, Tests), Rules),
                    select(Used, Recursive, Others),
                    member(Used, New),
                    maplist(is_known, Others),
                    tested(Tests, Head, Domain)
                ),
                Next),
        stages(Next, Rules, Domain, Later)
    ).

% Each predicate gets a table of its own, so that its arguments are indexed.
stored(Fact, Clause) :-
    Fact =.. [Name|Args],
    atom_concat('derived ', Name, Own),
    Clause =.. [Own|Args],
    functor(Clause, Own, Arity),
    ( relation(Own/Arity) -> true ; dynamic(Own/Arity), assertz(relation(Own/Arity)) ).

is_known(Fact) :- stored(Fact, Clause), call(Clause).

forget :- forall(relation(Name/Arity), ( functor(Any, Name, Arity), retractall(Any) )).

% Negations and comparisons come last. A variable of the head that nothing binds takes each value.
tested(Tests, Head, Domain) :-
    partition(is_filter, Tests, Filters, Generators),
    maplist(in_user, Generators),
    term_variables(Head, Open),
    maplist(among(Domain), Open),
    maplist(in_user, Filters).

is_filter(Goal) :-
    functor(Goal, Name, _),
    memberchk(Name, [\+, not, \=, ==, \==, <, >, =<, >=, =:=, =\=, @<, @>, @=<, @>=]).

in_user(Goal) :- call(user:Goal).
among(Items, Item) :- member(Item, Items).

% The constants in the rules, and in the tables that they name.
domain(Rules, Domain) :-
    findall(Constant,
            (   member(rule(Head, _, Tests), Rules),
                member(Goal, [Head|Tests]),
                ( ( Goal = (\+ Atom) ; Goal = not(Atom) ) -> true ; Atom = Goal ),
                (   Row = Atom
                ;   Goal \== Head, \+ predicate_property(user:Atom, built_in),
                    same_functor(Atom, Row), '$clause_at'(user:Row, true, _)
                ),
                compound(Row), arg(_, Row, Constant), atomic(Constant)
            ),
            Constants),
    sort(Constants, Domain).
