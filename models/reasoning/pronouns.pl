% A grammar that resolves pronouns. A name puts its bearer forward, and a pronoun takes one up.
% Try:  culprit run models/reasoning/pronouns.pl -g 'readings([ann, met, bob, she, liked, him])'
:- use_module(library(assumptions)).

readings(Words) :-
    forall(( phrase(text(Facts), Words), expectations_satisfied ), ( print(Facts), nl )).

text([]) --> [].
text([Fact|Facts]) --> sentence(Fact), text(Facts).

sentence(Fact) -->
    person(Who, subject), [Verb], person(Whom, object),
    { memberchk(Verb, [met, liked, rang]), dif(Who, Whom), Fact =.. [Verb, Who, Whom] }.
% "When she woke, Ann ...": here the pronoun comes before the name.
sentence(woke(Who)) -->
    [when, Word, woke], { pronoun(Word, Gender, subject), =-named(Who, Gender) }.

person(Name, _) --> [Name], { gender(Name, Gender), *known(Name, Gender), =*named(Name, Gender) }.
person(Who, Case) --> [Word], { pronoun(Word, Gender, Case), -known(Who, Gender) }.

gender(ann, f).   gender(eve, f).   gender(bob, m).

pronoun(she, f, subject).   pronoun(her, f, object).
pronoun(he, m, subject).    pronoun(him, m, object).
