% All n eigenvalues, ascending. This samples f/g, which has an error of O(1/n).
%
% There are also problem.column(n), and problem.eigenvalues(n) from the reference. Work that is done
% once goes in problem.keep('name', @() ...), and counts as set-up. docs/plugins.md has the rest.
% End each statement with a semicolon, and print only to stderr.
% levels: 0
function lambda = PLUGIN_NAME(problem, n, level)
  theta = pi * (1:n)' / (n + 1);
  lambda = sort(problem.f(theta) ./ problem.g(theta));
end
