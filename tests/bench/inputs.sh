# shellcheck shell=bash
# The benchmark's generated inputs. Each function writes to standard output, from a fixed seed.

# conics COUNT: arcs of circles and ellipses in space, as quadratic NURBS.
conics() {
    awk -v count="$1" -v OFMT=%.17g 'BEGIN {
        srand(1)
        for (n = 0; n < count; n++) {
            spans = 1 + int(2 * rand() * rand()); half = 0.1 + 0.7 * rand(); tilt = 3 * rand()
            a = 1 + 20 * rand(); b = n % 10 ? a : a * (0.3 + 0.7 * rand()); x = 100 * rand()
            print "nurbs 2\nknots 0 0 0", spans == 1 ? "1 1 1" : "1 1 2 2 2"
            for (i = 0; i <= 2 * spans; i++) {
                w = i % 2 ? cos(half) : 1; v = b * sin(n + i * half) / w
                print x + a * cos(n + i * half) / w, x + v * cos(tilt), v * sin(tilt), w
            }
            print ""
        }
    }'
}

# general COUNT [SPANS]: smooth rational curves in space of degree 3 to 8, wandering like CAD edges.
general() {
    awk -v count="$1" -v fixed="${2:-0}" -v OFMT=%.17g 'BEGIN {
        srand(2)
        for (n = 0; n < count; n++) {
            degree = fixed ? 3 : 3 + n % 6; spans = fixed ? fixed : 1 + int(4 * rand() * rand())
            printf "nurbs %d\nknots", degree
            for (i = -degree; i <= spans + degree; i++) printf " %d", (i < 0 ? 0 : i > spans ? spans : i)
            x = y = z = heading = 0; bend = rand() - 0.5
            for (i = 0; i < spans + degree; i++) {
                heading += (bend + 0.3 * (rand() - 0.5)) * 3 / degree
                x += cos(heading); y += sin(heading); z += 0.2 * sin(heading + n)
                printf "\n%.17g %.17g %.17g %.17g", x, y, z, 0.9 + 0.2 * rand()
            }
            print "\n"
        }
    }'
}

# arcs COUNT: rows for circapprox, of mixed angles.
arcs() {
    awk -v count="$1" 'BEGIN {
        srand(3)
        while (count--) print 1000 * rand(), 1000 * rand(), 1 + 50 * rand(), 360 * rand(), 720 * rand() - 360
    }'
}

# spiral COUNT: plane points.
spiral() {
    awk -v count="$1" -v OFMT=%.17g 'BEGIN {
        for (i = 0; i < count; i++) { t = (i + 0.3 * sin(i)) / 500; print (9 + t) * cos(t), (9 + t) * sin(t) }
    }'
}

# long_path COUNT: one line of path data with so many cubics.
long_path() {
    awk -v count="$1" 'BEGIN { printf "M0 0"; while (count--) printf "c1 2 3 4 5 %d", count % 7; print "" }'
}
