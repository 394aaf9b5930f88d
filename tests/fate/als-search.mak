# The ALS encoder's search.

ALS_SEARCH = last-frame channels lags windows wide-difference

FATE += $(ALS_SEARCH:%=fate-als-search-%)

$(ALS_SEARCH:%=fate-als-search-%): CMD = $(SCRIPT)/cases.sh $(subst -,_,$(@:fate-als-search-%=%))
