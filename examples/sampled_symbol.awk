# The least that the method cmd can run: lambda_j = f(pi j / (n+1)), for an increasing f.
$1 == "n" { n = $2 }
$1 == "f" { terms = NF - 1; for (k = 0; k < terms; k++) a[k] = $(k + 2) }
$1 == "g" { preconditioned = 1 }
END {
    if (preconditioned) {
        print "skip it takes no preconditioner"
        exit
    }
    for (j = 1; j <= n; j++) {
        sum = a[0]
        for (k = 1; k < terms; k++) sum += 2 * a[k] * cos(k * atan2(0, -1) * j / (n + 1))
        printf "%.17g\n", sum
    }
}
