% Run: unify --dot "'a&lt;b' = 'a<b'"
% Must say: a&(amp|#38|#x26);lt;b
% Must say: digraph
% Graphviz reads entities in labels, so an ampersand is escaped and the two atoms get different labels.
