% What facts rest on, and what rests on them.
:- module(pfc_support,
   [justification/2, justifications/2, base/2, assumptions/2, pfcChild/2, pfcChildren/2,
    pfcDescendant/2, pfcDescendants/2]).

:- use_module(library(pfc_jobs)).

% The last condition comes first, and the rule last.
justification(Term, Justification) :-
    held(Term, Fact, Ground),
    (   Ground \== derived,
        Justification = [Ground]
    ;   support(Fact, Parts),
        reverse(Parts, Reversed),
        maplist(part_term, Reversed, Justification)
    ).

justifications(Term, Justifications) :- findall(Each, justification(Term, Each), Justifications).

support(Fact, Parts) :- '$pfc_supports'(Fact, Supports), member(Parts, Supports).

part_term(Part, Term) :- ( integer(Part) -> '$pfc_fact'(Part, fact(Term, _)) ; Term = Part ).

% The leaves of a proof: what the user has added, what is given, and what is assumed absent.
% Backtracking gives those of other proofs.
base(Term, Terms) :-
    held(Term, Fact, _),
    distinct(Leaves, proof_leaves(Fact, Leaves)),
    maplist(part_term, Leaves, Terms).

assumptions(Term, Assumptions) :-
    held(Term, Fact, _),
    distinct(Assumptions, ( proof_leaves(Fact, Leaves), exclude(integer, Leaves, Assumptions) )).

proof_leaves(Fact, Leaves) :-
    empty_assoc(Seen),
    leaves([Fact], Seen, _, Found, []),
    sort(Found, Leaves).

% A proof chooses one support for each fact. A fact is `open` until its own proof is whole.
leaves([], Seen, Seen, Leaves, Leaves).
leaves([Part|Parts], Seen0, Seen, Leaves0, Leaves) :-
    (   \+ integer(Part)
    ->  Seen1 = Seen0, Leaves0 = [Part|Leaves1]
    ;   get_assoc(Part, Seen0, State)
    ->  State == proved, Seen1 = Seen0, Leaves0 = Leaves1
    ;   \+ '$pfc_fact'(Part, fact(_, derived))
    ->  Seen1 = Seen0, Leaves0 = [Part|Leaves1]
    ;   put_assoc(Part, Seen0, open, Opened),
        support(Part, Below),
        leaves(Below, Opened, Closed, Leaves0, Leaves1),
        put_assoc(Part, Closed, proved, Seen1)
    ),
    leaves(Parts, Seen1, Seen, Leaves1, Leaves).

pfcChild(Term, Child) :- pfcChildren(Term, Children), member(Child, Children).

pfcChildren(Term, Children) :-
    findall(Child, ( held(Term, Fact, _), child(Fact, Child) ), Found),
    list_to_set(Found, Facts),
    maplist(part_term, Facts, Children).

child(Fact, Child) :- '$pfc_children'(Fact, Children), member(Child, Children).

pfcDescendant(Term, Descendant) :-
    pfcDescendants(Term, Descendants),
    member(Descendant, Descendants).

pfcDescendants(Term, Descendants) :-
    findall(Child, ( held(Term, Fact, _), child(Fact, Child) ), Children),
    empty_assoc(Seen),
    reach(Children, Seen, Facts),
    maplist(part_term, Facts, Descendants).

reach([], _, []).
reach([Fact|Waiting], Seen, Reached) :-
    (   get_assoc(Fact, Seen, _)
    ->  reach(Waiting, Seen, Reached)
    ;   put_assoc(Fact, Seen, true, Seen1),
        '$pfc_children'(Fact, Children),
        append(Children, Waiting, Next),
        Reached = [Fact|Rest],
        reach(Next, Seen1, Rest)
    ).
