% Speaks the protocol of the method `script` for the function in a file: octave runner.m FILE
% Its functions have a prefix, since they would hide the user's.
1;

function text = nb_read_line()
  % Not fgetl, which waits for the character after the line.
  text = "";
  do
    letter = fread(stdin, 1, "char=>char");
    if isempty(letter)
      exit(0);
    end
    text(end + 1) = letter;
  until letter == "\n" && any(!isspace(text))
  text = strtrim(text);
end

function nb_send(heading, numbers)
  printf("%s\n%s\n", heading, sprintf("%.17g ", numbers));
  fflush(stdout);
end

% The timer less the traffic, plus what the answers cost the host.
function seconds = nb_charged()
  global nasbench_state
  seconds = toc(nasbench_state.timer) + nasbench_state.offset;
end

function nb_set_clock(seconds)
  global nasbench_state
  nasbench_state.offset = seconds - toc(nasbench_state.timer);
end

function nb_skip(reason)
  error("nasbench:skip", "%s", reason);
end

function numbers = nb_ask(question, n, angles = [])
  start = nb_charged();
  if !isscalar(n) || n != fix(n) || !isreal(angles)
    error("an order must be a whole number, and an angle real");
  end
  nb_send(sprintf(question, n), angles);
  [word, rest] = strtok(nb_read_line());
  if strcmp(word, "skip")
    nb_set_clock(start);
    nb_skip(strtrim(rest));
  elseif !strcmp(word, "answer")
    error("%s", strtrim(rest));
  end
  heading = sscanf(rest, "%f");
  numbers = zeros(0, 1);
  if heading(1) > 0
    numbers = fscanf(stdin, "%f", heading(1));
  end
  nb_set_clock(start + heading(2));
end

function y = nb_symbol_values(which, theta, n = [])
  global nasbench_state
  if isempty(n)
    n = nasbench_state.n;
  end
  y = reshape(nb_ask(sprintf("@values %s %%d %d", which, numel(theta)), n, theta), size(theta));
end

function a = nb_first_column(n, which = "f")
  a = nb_ask(["@column " which " %d"], n);
end

function A = nb_whole_matrix(n, which = "f")
  entries = reshape(nb_ask(["@entries " which " %d"], n), 4, []);
  start = nb_charged();
  A = sparse(entries(1, :), entries(2, :), entries(3, :) + 1i * entries(4, :), n, n);
  A += tril(A, -1)';
  nb_set_clock(start);
end

% An item's `needs` are its own place and those of the items that its making used.
function value = nb_keep(key, make)
  global nasbench_state
  start = nb_charged();
  place = find(cellfun(@(item) isequal(item.key, key), nasbench_state.kept), 1);
  if isempty(place)
    outer = nasbench_state.used;
    nasbench_state.used = [];
    nb_set_clock(start);
    unwind_protect
      value = make();
      seconds = nb_charged() - start;
      place = numel(nasbench_state.kept) + 1;
      nasbench_state.kept{place} = struct("key", {key}, "value", {value}, "seconds", seconds,
                                          "needs", [nasbench_state.used, place]);
    unwind_protect_cleanup
      nasbench_state.used = [outer, nasbench_state.used];
    end_unwind_protect
  end
  value = nasbench_state.kept{place}.value;
  nasbench_state.used = unique([nasbench_state.used, nasbench_state.kept{place}.needs]);
  nb_set_clock(start);
end

% From within its folder, since a namesake in the current one would come first.
function method = nb_load_method(path)
  [folder, name] = fileparts(make_absolute_filename(path));
  if !isvarname(name)
    error("Octave cannot call a function named '%s'; rename the file", name);
  end
  addpath(folder);
  before = cd(folder);
  method = str2func(name);
  nargin(method);
  cd(before);
end

function nb_solve(method, problem, n, level)
  global nasbench_state
  nasbench_state.n = n;
  nasbench_state.used = [];
  nb_set_clock(0);
  lambda = method(problem, n, level);
  seconds = nb_charged();
  if !isnumeric(lambda) || !isreal(lambda) || !(isvector(lambda) || isempty(lambda))
    error("it must return a real vector");
  end
  setup = sum(cellfun(@(item) item.seconds, nasbench_state.kept(nasbench_state.used)));
  nb_send(sprintf("@result %d %.9f %.9f", numel(lambda), setup, max(seconds, 0)), full(lambda));
end

function nb_report(failure)
  message = regexprep(failure.message, '\s+', " ");
  if strcmp(failure.identifier, "nasbench:skip")
    nb_send(["@skip " message], []);
    return
  end
  frames = failure.stack(!cellfun(@(file) isempty(file) || strncmp(file, OCTAVE_HOME, numel(OCTAVE_HOME)) ...
                                  || strcmp(file, [mfilename("fullpath") ".m"]), {failure.stack.file}));
  if !isempty(frames)
    [~, name, ending] = fileparts(frames(1).file);
    message = sprintf("%s (%s%s, line %d)", message, name, ending, frames(1).line);
  end
  nb_send(["@error " message], []);
end

crash_dumps_octave_core(false);
global nasbench_state
nasbench_state = struct("timer", tic(), "offset", 0, "kept", {{}});
facts = sscanf(nb_read_line(), "protocol 2 %f %f %f");
problem = struct("has_preconditioner", facts(1) == 1, "depends_on_n", facts(2) == 1,
                 "bandwidth", merge(facts(3) < 0, Inf, facts(3)),
                 "f", @(varargin) nb_symbol_values("f", varargin{:}),
                 "g", @(varargin) nb_symbol_values("g", varargin{:}),
                 "column", @nb_first_column, "matrix", @nb_whole_matrix,
                 "eigenvalues", @(n) nb_ask("@eigenvalues %d", n), "keep", @nb_keep, "skip", @nb_skip);
method = [];
while true
  task = sscanf(nb_read_line(), "solve %f %f %f %f");
  problem.wanted = task(3:4)';
  try
    if isempty(method)
      method = nb_load_method(argv(){end});
    end
    nb_solve(method, problem, task(1), task(2));
  catch failure
    nb_report(failure);
  end
end
