# shellcheck shell=sh disable=SC2016
# Register the kernels of ALS and their tests.

edit libavcodec/Makefile
after 'include $(SRC_PATH)/libavcodec/als/Makefile' <<'END'
-include $(SRC_PATH)/libavcodec/$(ARCH)/als/Makefile
END

edit tests/checkasm/Makefile
after 'AVCODECOBJS-$(CONFIG_ALAC_DECODER)' <<'END'
AVCODECOBJS-$(CONFIG_ALS_DECODER)       += alsdsp.o alsrlslms.o
AVCODECOBJS-$(CONFIG_ALS_ENCODER)       += alsencdsp.o
END

edit tests/checkasm/checkasm.h
after 'void checkasm_check_alacdsp(void);' <<'END'
void checkasm_check_alsdsp(void);
void checkasm_check_alsrlslms(void);
void checkasm_check_alsencdsp(void);
END

edit tests/checkasm/checkasm.c
before '#if CONFIG_ALAC_DECODER' <<'END'
    #if CONFIG_ALS_DECODER
        { "alsdsp", checkasm_check_alsdsp },
        { "alsrlslms", checkasm_check_alsrlslms },
    #endif
    #if CONFIG_ALS_ENCODER
        { "alsencdsp", checkasm_check_alsencdsp },
    #endif
END

edit tests/fate/checkasm.mak
after 'fate-checkasm-alacdsp' <<'END'
                fate-checkasm-alsdsp                                    \
                fate-checkasm-alsrlslms                                 \
                fate-checkasm-alsencdsp                                 \
END
