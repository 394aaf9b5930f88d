# Apply one edit for edit.sh, which describes ACTION, ANCHOR and SCOPE.
# TEXT ends with a dot that shields its trailing newlines from the shell.
BEGIN {
    action = ENVIRON["ACTION"]
    anchor = ENVIRON["ANCHOR"]
    scope  = ENVIRON["SCOPE"]
    text   = substr(ENVIRON["TEXT"], 1, length(ENVIRON["TEXT"]) - 1)
}

scope != "" && index($0, scope) { scopes++ }

(scope == "" || (scopes && !found)) && (at = index($0, anchor)) {
    found++
    if (action == "before")
        printf "%s%s\n", text, $0
    else if (action == "after")
        printf "%s\n%s", $0, text
    else
        print substr($0, 1, at - 1) text substr($0, at + length(anchor))
    next
}

{ print }

END { exit (found != 1 || scopes > 1) }
