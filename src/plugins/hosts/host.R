# Serves one R method to qats-lab. wire.ts describes the values, and interpreted.ts the requests.
#
# It needs no package. Requests come on descriptor 3, and answers leave on 4. The method has the global environment to
# itself, as in a script, and nothing that it defines or attaches can mask a function that is used here.
local(envir = new.env(parent = baseenv()), {
  NOTHING <- 0; BOOLEAN <- 1; NUMBER <- 2; TEXT <- 3; DOUBLES <- 4; BYTES <- 5; LIST <- 6; MAPPING <- 7
  if (!l10n_info()[["UTF-8"]]) suppressWarnings(Sys.setlocale("LC_CTYPE", "C.UTF-8"))
  path <- Sys.getenv("QATS_LAB_METHOD")
  process <- Sys.getpid()
  options(keep.source = TRUE)

  read_value <- function(source) {
    head <- readBin(source, "double", 2)
    if (length(head) < 2) quit("no")
    size <- head[2]
    switch(head[1] + 1,
      NULL,
      size != 0,
      size,
      `Encoding<-`(rawToChar(readBin(source, "raw", size)), "UTF-8"),
      readBin(source, "double", size),
      readBin(source, "raw", size),
      lapply(seq_len(size), function(i) read_value(source)),
      {
        pairs <- lapply(seq_len(size), function(i) list(read_value(source), read_value(source)))
        structure(lapply(pairs, `[[`, 2), names = vapply(pairs, `[[`, "", 1))
      }
    )
  }

  is_list_of <- function(value, test) is.list(value) && is.null(names(value)) && length(value) > 0 && all(vapply(value, test, NA))

  # A list of values of one type as a vector, and a list of lists of numbers as a matrix with these rows.
  simplify <- function(value) {
    for (test in c(is.numeric, is.character, is.logical)) if (is_list_of(value, test)) return(unlist(value))
    is_row <- function(item) is_list_of(item, is.numeric) && length(item) == length(value[[1]])
    if (is_list_of(value, is_row)) return(matrix(unlist(value), length(value), byrow = TRUE))
    if (is.list(value)) lapply(value, simplify) else value
  }

  # A list of vectors of doubles and of bytes. I() marks numbers that are an array even if there is one of them.
  parts_of <- function(value) {
    if (is.list(value)) {
      items <- if (is.null(names(value))) value else rbind(as.list(names(value)), unname(value))
      head <- c(if (is.null(names(value))) LIST else MAPPING, length(value))
      return(c(list(head), unlist(lapply(items, parts_of), recursive = FALSE, use.names = FALSE)))
    }
    if (is.raw(value)) return(list(c(BYTES, length(value)), value))
    if (is.numeric(value) && (length(value) != 1 || inherits(value, "AsIs"))) {
      return(list(c(DOUBLES, length(value)), as.double(value)))
    }
    if (!is.atomic(value) || length(value) != 1 || is.na(value)) return(list(c(NOTHING, 0)))
    if (!is.character(value)) return(list(c(if (is.logical(value)) BOOLEAN else NUMBER, as.double(value))))
    text <- charToRaw(enc2utf8(value))
    list(c(TEXT, length(text)), text)
  }

  # The connections are opened for each message, since a method may call closeAllConnections().
  receive <- function() {
    source <- file("/dev/fd/3", "rb", raw = TRUE)
    on.exit(close(source))
    read_value(source)
  }

  send <- function(answer) {
    parts <- parts_of(answer)
    flush(stdout())
    sink <- file("/dev/fd/4", "wb", raw = TRUE)
    on.exit(close(sink))
    writeBin(sum(lengths(parts) * ifelse(vapply(parts, is.raw, NA), 1, 8)), sink)
    for (part in parts) writeBin(part, sink)
  }

  # A fault that is found here, and so has no line in the method.
  refuse <- function(...) stop(structure(list(message = paste0(...)), class = c("refusal", "error", "condition")))

  # A path or change points in a form that travels quickly: as bytes where they fit.
  as_numbers <- function(values, what) {
    if (!is.numeric(values)) refuse(what, " must be a vector of numbers, not of class ", class(values)[1], ".")
    fits <- length(values) > 0 && !anyNA(values) && min(values) >= 0 && max(values) < 256
    if (fits && (is.integer(values) || all(values == as.integer(values)))) as.raw(values) else I(as.double(values))
  }

  as_result <- function(returned) {
    if (!is.list(returned)) return(list(path = as_numbers(returned, "What decode returns")))
    result <- as.list(returned)[intersect(c("path", "change_points", "seconds"), names(returned))]
    for (key in setdiff(names(result), "seconds")) {
      result[[key]] <- as_numbers(if (length(result[[key]]) == 0) numeric() else result[[key]], key)
    }
    if (inherits(result[["seconds"]], "difftime")) result$seconds <- as.double(result$seconds, units = "secs")
    result
  }

  own <- function(name, mode = "function") get0(name, globalenv(), mode, inherits = FALSE)
  running <- NULL # the source reference of the statement or function that was last begun

  load <- function(request) {
    rm(list = ls(globalenv(), all.names = TRUE), envir = globalenv())
    setwd(dirname(path))
    set.seed(0)
    lines <- readLines(path, warn = FALSE, encoding = "UTF-8")
    lines <- sub("^\ufeff", "", if (all(validUTF8(lines))) lines else iconv(lines, "latin1", "UTF-8"))
    code <- tryCatch(parse(text = lines, srcfile = srcfilecopy(basename(path), lines)), error = function(error) {
      refuse(sub("\n.*", "", conditionMessage(error)))
    })
    for (i in seq_along(code)) {
      running <<- attr(code, "srcref")[[i]]
      suppressPackageStartupMessages(eval(code[[i]], globalenv()))
    }
    if (is.null(own("decode"))) refuse("It needs a function: decode <- function(problem, options).")
    # R would compile a function on its second call, which may be a timed one.
    for (name in ls(globalenv())) {
      if (identical(class(own(name, "any")), "function") && !bindingIsLocked(name, globalenv())) {
        assign(name, compiler::cmpfun(own(name), list(suppressAll = TRUE)), globalenv())
      }
    }
    list(version = format(getRversion()), defaults = defaults(), match_states = isTRUE(own("match_states", "any")))
  }

  defaults <- function() {
    listed <- own("defaults", "any")
    if (is.vector(listed)) structure(as.list(listed), names = as.character(names(listed)))
  }

  uncounted <- 0
  # Sys.time() without the call that gives it a class. It is R's finest clock.
  now <- compiler::cmpfun(function() .Internal(Sys.time()))

  timed <- compiler::cmpfun(function(name, given, options) {
    method <- own(name)
    running <<- attr(method, "srcref")
    takes_options <- length(formals(method)) > 1 || "..." %in% names(formals(method))
    force(given)
    force(options)
    uncounted <<- 0
    start <- now()
    value <- if (takes_options) method(given, options) else method(given)
    seconds <- now() - start - uncounted
    list(value = value, seconds = seconds)
  })

  # qats-lab computes the table. That time counts, as it does for any method; the transfer does not.
  log_densities <- function(states) {
    if (Sys.getpid() != process) stop("log_densities() must be called before the work is handed to other processes.")
    start <- now()
    send(list(wants = "log_densities"))
    answer <- receive()
    if (!is.null(answer$error)) refuse(answer$error)
    table <- matrix(answer$table, ncol = states, byrow = TRUE)
    uncounted <<- uncounted + now() - start - answer$seconds
    table
  }

  last <- NULL # what decode was last given

  run <- function(request) {
    states <- request$m
    options <- as.list(defaults())
    options[names(request$options)] <- simplify(request$options)
    regimes <- lapply(request$regimes, function(regime) list(
      start = regime[[1]] + 1,
      matrix = matrix(regime[[2]], states, byrow = TRUE),
      log_matrix = matrix(regime[[3]], states, byrow = TRUE)
    ))
    problem <- request[c("y", "m", "initial", "true_segments")]
    problem[c("transition", "regimes", "log_densities")] <- list(regimes[[1]]$matrix, regimes, function() log_densities(states))
    problem <- c(problem, simplify(request$parameters[setdiff(names(request$parameters), names(problem))]))
    set.seed(request$seed)
    prepared <- if (is.null(own("prepare"))) list(value = problem, seconds = 0) else timed("prepare", problem, options)
    last <<- list(given = prepared$value, options = options)
    decoded <- timed("decode", prepared$value, options)
    list(result = as_result(decoded$value), seconds = decoded$seconds, prepare_seconds = prepared$seconds)
  }

  count_work <- function(request) {
    counts <- if (!is.null(own("count_work"))) timed("count_work", last$given, last$options)$value
    list(counts = if (length(counts) == 0) structure(list(), names = character()) else as.list(counts))
  }

  # The last line of the user's own files among some calls, as "file:line: ".
  place_of <- function(calls) {
    known <- c(list(running), lapply(calls, attr, "srcref"))
    files <- vapply(known, function(reference) c(attr(reference, "srcfile")$filename, "")[1], "")
    at <- max(0, which(file.exists(files)))
    if (at == 0) "" else paste0(files[at], ":", known[[at]][1], ": ")
  }

  warned <- character()

  answer_to <- function(request) {
    place <- NULL
    # R keeps warnings until a script ends, which this one never does. Each is printed once.
    on_warning <- function(warning) {
      if (getOption("warn") != 0) return()
      text <- paste0("Warning: ", place_of(sys.calls()), conditionMessage(warning))
      if (length(warned) < 50 && !text %in% warned) message((warned <<- c(text, warned))[1])
      if (!is.null(findRestart("muffleWarning"))) invokeRestart("muffleWarning")
    }
    tryCatch(
      withCallingHandlers(
        switch(request$do, load = load, run = run, count_work = count_work)(request),
        error = function(error) place <<- place_of(sys.calls()),
        warning = on_warning
      ),
      refusal = function(error) list(error = conditionMessage(error)),
      error = function(error) list(error = paste0(c(place, place_of(list()))[1], trimws(conditionMessage(error))[1]))
    )
  }

  repeat {
    request <- receive()
    if (request$do != "count_work") last <- NULL
    answer <- answer_to(request)
    request <- NULL
    send(answer)
  }
})
