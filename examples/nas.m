% NAS, for a monotone symbol with simple ends: nasbench --methods nas.m,NAS --symbol kms:0.5 --n 256..4096
% levels: 5
function lambda = nas(problem, n, level)
  cells = 101; grids = 5; stencil = 10;
  r = problem.keep('expansion', @() expansion(problem, cells, grids));
  j = (1:n)'; h = 1 / (n + 1); s = pi * j * h;
  for term = 0:level - 2
    count = stencil - term;
    start = min(max(floor((floor(2 * j * cells / (n + 1)) + 2 - count) / 2), 0), cells + 1 - count);
    x = j * cells * h - start;
    for a = 0:count - 1
      b = [0:a - 1, a + 1:count - 1];
      s = s + h * (cells * h)^term * r(start + a + 1, term + 1) .* prod((x - b) ./ (a - b), 2);
    end
  end
  lambda = sort(ratio(problem, s, n));
end

function y = ratio(problem, theta, n)
  y = problem.f(theta, n);
  if problem.has_preconditioner, y = y ./ problem.g(theta, n); end
end

% Column l has r_l / cells^(l-1) at the coarse nodes, where s = theta + sum r_l h^l. It is 0 at both ends.
function r = expansion(problem, cells, grids)
  steps = diff(ratio(problem, pi * (1:999) / 999, cells - 1));
  if min(steps) < 0 && max(steps) > 0, problem.skip('the symbol is not monotone'); end
  rises = sum(steps) > 0; nodes = (1:cells - 1)'; over_h = zeros(cells + 1, grids);
  for k = 0:grids - 1
    n = cells * 2^k - 1;
    exact = problem.eigenvalues(n);
    if ~rises, exact = flipud(exact); end
    s = pi / 2 + 0 * nodes;
    for halving = 2:55
      s = s + (2 * rises - 1) * sign(exact(nodes * 2^k) - ratio(problem, s, n)) * pi / 2^halving;
    end
    over_h(nodes + 1, k + 1) = (s - pi * nodes / cells) * (n + 1);
  end
  r = over_h / (0.5 .^ ((0:grids - 1)' * (0:grids - 1)));
end
