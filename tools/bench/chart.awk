# Draws size against encoding speed for the first input, as SVG.

BEGIN {
    WIDTH = 760; HEIGHT = 480
    LEFT = 64; RIGHT = WIDTH - 24; TOP = 64; BOTTOM = HEIGHT - 52
    CHARACTER = 6.5; LINE = 12    # the room that a label's text takes

    families = split("level rlslms flac wavpack reference", family_name, " ")
    split("ALS levels|ALS -rlslms|flac|wavpack|MPEG reference", legend, "|")
    split("#0072b2 #009e73 #d55e00 #cc79a7 #666666", colour, " ")
}

function log10(v)  { return log(v) / log(10) }
function floor(v)  { return v < int(v) ? int(v) - 1 : int(v) }
function pace(n)   { return log10(duration[1] / encoding[n]) }
function x_at(v)   { return LEFT + (RIGHT - LEFT) * (v - x_min) / (x_max - x_min) }
function y_at(v)   { return BOTTOM - (BOTTOM - TOP) * (v - y_min) / (y_max - y_min) }

function text(x, y, anchor, content, attributes) {
    printf "<text x=\"%.1f\" y=\"%.1f\" text-anchor=\"%s\"%s>%s</text>\n", x, y, anchor, attributes, content
}

function line(x1, y1, x2, y2, stroke) {
    printf "<line x1=\"%.1f\" y1=\"%.1f\" x2=\"%.1f\" y2=\"%.1f\" stroke=\"%s\"/>\n", x1, y1, x2, y2, stroke
}

function dot(x, y, fill) {
    printf "<circle cx=\"%.1f\" cy=\"%.1f\" r=\"4\" fill=\"%s\"/>\n", x, y, fill
}

function find_ranges(    n, span) {
    x_min = x_max = pace(1)
    y_min = y_max = percent(1)
    for (n = 2; input_of[n] == 1; n++) {
        if (pace(n) < x_min)    x_min = pace(n)
        if (pace(n) > x_max)    x_max = pace(n)
        if (percent(n) < y_min) y_min = percent(n)
        if (percent(n) > y_max) y_max = percent(n)
    }
    points = n - 1
    x_min -= 0.2
    x_max += 0.2

    span   = y_max - y_min < 0.5 ? 0.5 : y_max - y_min
    y_step = 10 ^ floor(log10(span / 2))
    y_step *= span / y_step > 10 ? 2 : span / y_step < 4 ? 0.5 : 1
    y_min  = y_step * floor((y_min - span / 20) / y_step)
    y_max  = y_step * (floor((y_max + span / 20) / y_step) + 1)
}

function draw_axes(    power, digit, v) {
    for (power = floor(x_min); power <= x_max; power++) {
        for (digit = 1; digit <= 5; digit += digit == 1 ? 1 : 3) {
            v = power + log10(digit)
            if (v < x_min || v > x_max)
                continue
            line(x_at(v), TOP, x_at(v), BOTTOM, "#e4e4e4")
            text(x_at(v), BOTTOM + 18, "middle", sprintf("%g", digit * 10 ^ power))
        }
    }
    for (v = y_min; v < y_max + y_step / 2; v += y_step) {
        line(LEFT, y_at(v), RIGHT, y_at(v), "#e4e4e4")
        text(LEFT - 8, y_at(v) + 4, "end", sprintf("%g", v))
    }
    text((LEFT + RIGHT) / 2, HEIGHT - 12, "middle", "Encoding speed on one thread, x real time (right is faster)")
    text(-(TOP + BOTTOM) / 2, 18, "middle", "Size, % of the WAV file (lower is smaller)", " transform=\"rotate(-90)\"")
}

# Boxes, given by centre and size, that labels must keep clear of.
function occupy(x, y, w, h) {
    box_x[++boxes] = x; box_y[boxes] = y; box_w[boxes] = w; box_h[boxes] = h
}

function is_free(x, y, w,    b) {
    for (b = 1; b <= boxes; b++)
        if ((x - box_x[b]) ^ 2 < ((w + box_w[b]) / 2) ^ 2 && (y - box_y[b]) ^ 2 < ((LINE + box_h[b]) / 2) ^ 2)
            return 0
    return x - w / 2 > LEFT && x + w / 2 < WIDTH
}

# Try below, right, above and left of the point; the first again if none is free.
function draw_label(n, fill,    w, side, x, y) {
    w = CHARACTER * length(setting[n])
    for (side = 0; side <= 4; side++) {
        x = point_x[n] + (side == 1 ? 1 : side == 3 ? -1 : 0) * (w / 2 + 7)
        y = point_y[n] + (side % 2 ? 0 : side == 2 ? -LINE : LINE)
        if (side == 4 || is_free(x, y, w))
            break
    }
    occupy(x, y, w, LINE)
    text(x, y + 4, "middle", setting[n], " fill=\"" fill "\"")
}

function draw_family(k,    n, previous) {
    for (n = 1; n <= points; n++) {
        if (family[n] != family_name[k])
            continue
        if (previous && k <= 2)
            line(point_x[previous], point_y[previous], point_x[n], point_y[n], colour[k])
        dot(point_x[n], point_y[n], colour[k])
        draw_label(n, colour[k])
        previous = n
    }
    if (previous) {
        dot(legend_x + 4, TOP - 18, colour[k])
        text(legend_x + 14, TOP - 14, "start", legend[k])
        legend_x += CHARACTER * length(legend[k]) + 36
    }
}

END {
    find_ranges()
    printf "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"%d\" height=\"%d\" viewBox=\"0 0 %d %d\"" \
           " font-family=\"sans-serif\" font-size=\"12\">\n", WIDTH, HEIGHT, WIDTH, HEIGHT
    print "<rect width=\"100%\" height=\"100%\" fill=\"white\"/>"
    text(LEFT, 24, "start", "Size against encoding speed: " input_name[1], " font-size=\"15\"")
    draw_axes()
    for (n = 1; n <= points; n++) {
        point_x[n] = x_at(pace(n))
        point_y[n] = y_at(percent(n))
        occupy(point_x[n], point_y[n], 8, 8)
    }
    legend_x = LEFT
    for (k = 1; k <= families; k++)
        draw_family(k)
    print "</svg>"
}
