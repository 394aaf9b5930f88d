# shellcheck shell=sh disable=SC2016
# Register the kernels of DST and their tests.

edit libavcodec/Makefile
after 'include $(SRC_PATH)/libavcodec/dst/Makefile' <<'END'
-include $(SRC_PATH)/libavcodec/$(ARCH)/dst/Makefile
END

edit tests/checkasm/Makefile
after 'AVCODECOBJS-$(CONFIG_ALAC_DECODER)' <<'END'
AVCODECOBJS-$(CONFIG_DST_DECODER)       += dstdsp.o
AVCODECOBJS-$(CONFIG_DSD_TO_DST_BSF)    += dstencdsp.o
END

edit tests/checkasm/checkasm.h
after 'void checkasm_check_alacdsp(void);' <<'END'
void checkasm_check_dstdsp(void);
void checkasm_check_dstencdsp(void);
END

edit tests/checkasm/checkasm.c
before '#if CONFIG_ALAC_DECODER' <<'END'
    #if CONFIG_DST_DECODER
        { "dstdsp", checkasm_check_dstdsp },
    #endif
    #if CONFIG_DSD_TO_DST_BSF
        { "dstencdsp", checkasm_check_dstencdsp },
    #endif
END

edit tests/fate/checkasm.mak
after 'fate-checkasm-alacdsp' <<'END'
                fate-checkasm-dstdsp                                    \
                fate-checkasm-dstencdsp                                 \
END
