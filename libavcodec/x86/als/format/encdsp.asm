;******************************************************************************
;* MPEG-4 ALS encoder: kernels
;*
;* This file is part of FFmpeg.
;*
;* FFmpeg is free software; you can redistribute it and/or
;* modify it under the terms of the GNU Lesser General Public
;* License as published by the Free Software Foundation; either
;* version 2.1 of the License, or (at your option) any later version.
;*
;* FFmpeg is distributed in the hope that it will be useful,
;* but WITHOUT ANY WARRANTY; without even the implied warranty of
;* MERCHANTABILITY or FITNESS FOR A PARTICULAR PURPOSE.  See the GNU
;* Lesser General Public License for more details.
;*
;* You should have received a copy of the GNU Lesser General Public
;* License along with FFmpeg; if not, write to the Free Software
;* Foundation, Inc., 51 Franklin Street, Fifth Floor, Boston, MA 02110-1301 USA
;******************************************************************************

%include "libavutil/x86/x86util.asm"

%if ARCH_X86_64

SECTION_RODATA

pq_round: dq 1 << 19
pd_sign:  dq 1 << 63
pb_zip:   db 0, 16, 1, 17,  2, 18,  3, 19,  4, 20,  5, 21,  6, 22,  7, 23
          db 8, 24, 9, 25, 10, 26, 11, 27, 12, 28, 13, 29, 14, 30, 15, 31
pd_20:    dd 20

struc split
    .high:  resd 1024 + 32
    .low:   resd 1024 + 32
    .shift: resd 1
endstruc

SECTION .text

; pmuldq takes the even dwords of a vector of samples. Those are tap k of the
; even outputs, whose sums are in m0-m3, and tap k + 1 of the odd ones in m4-m7.
%macro RESIDUAL_TAP 3 ; coef[k], coef[k + 1], byte offset of x[-1 - k] from posq
%assign %%i 0
%rep 4
    %assign %%j %%i + 4
    movu            m10, [posq + %3 + %%i * mmsize]
    pmuldq          m11, m10, %1
    pmuldq          m10, %2
    paddq      m %+ %%i, m11
    paddq      m %+ %%j, m10
    %assign %%i %%i + 1
%endrep
%endmacro

; void lpc_residual(int32_t *dst, const int32_t *x, const int32_t *coef, int order, int len)
%macro LPC_RESIDUAL 0
cglobal als_lpc_residual, 5, 7, 13, dst, x, coef, order, len, pos, k
    movsxdifnidn orderq, orderd
    vpbroadcastq    m12, [pq_round]
.outputs:
    vpbroadcastd     m8, [coefq]
%assign %%i 0
%rep 4
    %assign %%j %%i + 4
    mova       m %+ %%i, m12
    pmuldq     m %+ %%j, m8, [xq + %%i * mmsize]
    paddq      m %+ %%j, m12
    %assign %%i %%i + 1
%endrep
    mov            posq, xq
    xor              kd, kd
.taps:
    vpbroadcastd     m9, [coefq + 4 * kq + 4]
    RESIDUAL_TAP     m8, m9, -4
    vpbroadcastd     m8, [coefq + 4 * kq + 8]
    RESIDUAL_TAP     m9, m8, -8
    sub            posq, 8
    add              kq, 2
    cmp              kq, orderq
    jl .taps

%assign %%i 0
%rep 4
    %assign %%j %%i + 4
    psrlq      m %+ %%i, 20
    psrlq      m %+ %%j, 20
    shufps     m %+ %%i, m %+ %%j, q2020
    pshufd     m %+ %%i, m %+ %%i, q3120
    paddd      m %+ %%i, [xq + %%i * mmsize]
    movu [dstq + %%i * mmsize], m %+ %%i
    %assign %%i %%i + 1
%endrep
    add              xq, 4 * mmsize
    add            dstq, 4 * mmsize
    sub            lend, mmsize
    jg .outputs
    RET
%endmacro

; void lpc_residual16(int32_t *dst, const int16_t *src, const ALSSplitCoefs *coef, int order, int len)
; m0-m3 sum the high parts and m4-m7 the low: of even outputs, the odd ones between, and the same again.
%macro LPC_RESIDUAL16 0
cglobal als_lpc_residual16, 5, 7, 16, dst, src, coef, order, len, pos, k
    movsxdifnidn orderq, orderd
    vpbroadcastd    m14, [coefq + split.shift]
    vpbroadcastd    m15, [pd_20]
    psubd           m15, m14
    vpbroadcastd    m12, [pq_round]
%if mmsize == 64
    pmovzxbd        m11, [pb_zip]
    pmovzxbd        m13, [pb_zip + 16]
%endif
.outputs:
%assign %%i 0
%rep 4
    %assign %%j %%i + 4
    pxor      xm %+ %%i, xm %+ %%i
    mova       m %+ %%j, m12
    %assign %%i %%i + 1
%endrep
    mov            posq, srcq
    xor              kd, kd
.taps:
    vpbroadcastd     m8, [coefq + split.high + 4 * kq]
    vpbroadcastd     m9, [coefq + split.low  + 4 * kq]
    sub            posq, 4
%assign %%i 0
%rep 4
    %assign %%j %%i + 4
    movu            m10, [posq + 2 * (%%i & 1) + mmsize * (%%i / 2)]
%if mmsize == 64
    vpdpwssd   m %+ %%i, m10, m8
    vpdpwssd   m %+ %%j, m10, m9
%else
    pmaddwd         m11, m10, m8
    pmaddwd         m10, m9
    paddd      m %+ %%i, m11
    paddd      m %+ %%j, m10
%endif
    %assign %%i %%i + 1
%endrep
    add              kq, 2
    cmp              kq, orderq
    jl .taps

%assign %%i 0
%rep 4
    %assign %%j %%i + 4
    vpsravd    m %+ %%j, m %+ %%j, m14
    paddd      m %+ %%i, m %+ %%j
    vpsravd    m %+ %%i, m %+ %%i, m15
    %assign %%i %%i + 1
%endrep
%assign %%i 0
%rep 2
    %assign %%j %%i + 1
%if mmsize == 64
    mova             m6, m11
    mova             m7, m13
    vpermi2d         m6, m %+ %%i, m %+ %%j
    vpermi2d         m7, m %+ %%i, m %+ %%j
%else
    punpckldq        m4, m %+ %%i, m %+ %%j
    punpckhdq        m5, m %+ %%i, m %+ %%j
    vperm2i128       m6, m4, m5, 0x20
    vperm2i128       m7, m4, m5, 0x31
%endif
    pmovsxwd         m4, [srcq + mmsize / 2 * %%i]
    pmovsxwd         m5, [srcq + mmsize / 2 * %%j]
    paddd            m6, m4
    paddd            m7, m5
    movu [dstq + mmsize * %%i], m6
    movu [dstq + mmsize * %%j], m7
    %assign %%i %%i + 2
%endrep
    add            srcq, 2 * mmsize
    add            dstq, 4 * mmsize
    sub            lend, mmsize
    jg .outputs
    RET
%endmacro

; uint32_t to_int16(int16_t *dst, const int32_t *src, int len)
%macro TO_INT16 0
cglobal als_to_int16, 3, 3, 5, dst, src, len
    pxor            xm4, xm4
.loop:
    movu             m0, [srcq]
    movu             m1, [srcq + mmsize]
    packssdw         m2, m0, m1
    vpermq           m2, m2, q3120
    movu         [dstq], m2
    psrad            m2, m0, 31
    psrad            m3, m1, 31
    pxor             m0, m2
    pxor             m1, m3
    por              m0, m1
    por              m4, m0
    add            srcq, 2 * mmsize
    add            dstq, mmsize
    sub            lend, mmsize / 2
    jg .loop

    vextracti128    xm0, m4, 1
    por             xm0, xm4
    punpckhqdq      xm4, xm0, xm0
    por             xm0, xm4
    psrlq           xm4, xm0, 32
    por             xm0, xm4
    movd            eax, xm0
    RET
%endmacro

; void deinterleave(int32_t *left, int32_t *right, const void *src, int shift, int len)
%macro DEINTERLEAVE 1 ; bits of the source
cglobal als_deinterleave%1, 5, 6, 4, left, right, src, shift, len, i
%if %1 == 16
    add          shiftd, 16
%endif
    movd            xm3, shiftd
    vpbroadcastd     m3, xm3
    xor              id, id
.loop:
%if %1 == 16
    movu             m1, [srcq + 4 * iq]
    pslld            m0, m1, 16
%else
    movu             m2, [srcq + 8 * iq]
    movu             m1, [srcq + 8 * iq + mmsize]
    shufps           m0, m2, m1, q2020
    shufps           m1, m2, m1, q3131
    vpermq           m0, m0, q3120
    vpermq           m1, m1, q3120
%endif
    vpsravd          m0, m0, m3
    vpsravd          m1, m1, m3
    movu [leftq  + 4 * iq], m0
    movu [rightq + 4 * iq], m1
    add              id, mmsize / 4
    cmp              id, lend
    jl .loop
    RET
%endmacro

; uint64_t sum_folded(const int32_t *src, int len, int shift)
%macro SUM_FOLDED 0
cglobal als_sum_folded, 3, 3, 5, src, len, shift
    movd            xm4, shiftd
    vpbroadcastd     m4, xm4
    pxor            xm0, xm0                ; sum of even + 2^32 * odd, wrapping
    pxor            xm1, xm1                ; sum of odd
.loop:
    movu             m2, [srcq]
    psrad            m3, m2, 31
    paddd            m2, m2
    pxor             m2, m3
    vpsrlvd          m2, m2, m4
    paddq            m0, m2
    psrlq            m2, 32
    paddq            m1, m2
    add            srcq, mmsize
    sub            lend, mmsize / 4
    jg .loop

    paddq            m0, m1
    psllq            m1, 32
    psubq            m0, m1
%if mmsize == 64
    vextracti64x4   ym1, m0, 1
    paddq           ym0, ym1
%endif
    vextracti128    xm1, ym0, 1
    paddq           xm0, xm1
    punpckhqdq      xm1, xm0, xm0
    paddq           xm0, xm1
    movq            rax, xm0
    RET
%endmacro

; void subtract(int32_t *dst, const int32_t *a, const int32_t *b, int len)
%macro SUBTRACT 0
cglobal als_subtract, 4, 5, 1, dst, a, b, len, i
    xor              id, id
.loop:
    movu             m0, [aq + 4 * iq]
    psubd            m0, [bq + 4 * iq]
    movu [dstq + 4 * iq], m0
    add              id, mmsize / 4
    cmp              id, lend
    jl .loop
    RET
%endmacro

; void to_real(double *dst, const int32_t *src, int len)
%macro TO_REAL 0
cglobal als_to_real, 3, 3, 2, dst, src, len
.loop:
    cvtdq2ps         m0, [srcq]
%if mmsize == 64
    vextractf64x4   ym1, m0, 1
    vcvtps2pd        m0, ym0
    vcvtps2pd        m1, ym1
%else
    vextractf128    xm1, m0, 1
    vcvtps2pd        m0, xm0
    vcvtps2pd        m1, xm1
%endif
    movu         [dstq], m0
    movu [dstq + mmsize], m1
    add            srcq, mmsize
    add            dstq, 2 * mmsize
    sub            lend, mmsize / 4
    jg .loop
    RET
%endmacro

; Sums hold consecutive lags, so none is ever split across lanes. Taking four
; samples 8 apart lets each unaligned vector of b serve up to four of them.
%macro CORRELATE_PHASE 2 ; vectors of lags, 0 for even samples or 1 for odd ones
%assign %%apart 64 / mmsize                   ; vectors in 8 samples
    vbroadcastsd     m0, [aq + 8 * (iq + %2)]
    vbroadcastsd     m1, [aq + 8 * (iq + %2 + 8)]
    vbroadcastsd     m2, [aq + 8 * (iq + %2 + 16)]
    vbroadcastsd     m3, [aq + 8 * (iq + %2 + 24)]
%assign %%t 0
%rep %1 + 3 * %%apart
    movu             m4, [bq + 8 * (iq + %2) + %%t * mmsize]
    %assign %%j 0
    %rep 4
        %assign %%n %%t - %%j * %%apart
        %assign %%sum 5 + 2 * %%n + %2
        %if %%n >= 0 && %%n < %1
    vfmadd231pd m %+ %%sum, m %+ %%j, m4
        %endif
        %assign %%j %%j + 1
    %endrep
    %assign %%t %%t + 1
%endrep
%endmacro

; From m5 on, the sums of the even and of the odd samples alternate.
%macro CORRELATE_LAGS 1 ; vectors of lags
%assign %%n 0
%rep %1
    %assign %%even 5 + 2 * %%n
    %assign %%odd  6 + 2 * %%n
    movu    m %+ %%even, [rq + %%n * mmsize]
    pxor    xm %+ %%odd, xm %+ %%odd
    %assign %%n %%n + 1
%endrep
    xor              id, id
%%phase:
    CORRELATE_PHASE  %1, 0
    CORRELATE_PHASE  %1, 1
    add              id, 2
    test             id, 7
    jnz %%phase
    add              id, 24
    cmp              id, lend
    jl %%phase

%assign %%n 0
%rep %1
    %assign %%even 5 + 2 * %%n
    %assign %%odd  6 + 2 * %%n
    addpd   m %+ %%even, m %+ %%odd
    movu [rq + %%n * mmsize], m %+ %%even
    %assign %%n %%n + 1
%endrep
    add              rq, %1 * mmsize
    add              bq, %1 * mmsize
    sub           lagsd, %1 * mmsize / 8
%endmacro

; void correlate(double *r, const double *a, const double *b, int len, int lags)
%macro CORRELATE 0
cglobal als_correlate, 5, 6, 5 + mmsize / 4, r, a, b, len, lags, i
.lags:
%if mmsize == 64
    cmp           lagsd, 32
    jle .rest
    CORRELATE_LAGS    8
    jg .lags
    RET
.rest:
    CORRELATE_LAGS    4
%else
    CORRELATE_LAGS    4
    jg .lags
%endif
    RET
%endmacro

; The products below are inexact, so fusing them would part from the C code.

; void dot(double *sum, const double *a, const double *b, int len)
%macro DOT 0
cglobal als_dot, 4, 4, 5, sum, a, b, len
%assign %%n 0
%rep 128 / mmsize
    pxor      xm %+ %%n, xm %+ %%n
    %assign %%n %%n + 1
%endrep
.loop:
%assign %%n 0
%rep 128 / mmsize
    movu             m4, [aq + %%n * mmsize]
    mulpd            m4, [bq + %%n * mmsize]
    addpd      m %+ %%n, m4
    %assign %%n %%n + 1
%endrep
    sub              aq, -128
    sub              bq, -128
    sub            lend, 16
    jg .loop

%if mmsize == 64
    addpd            m0, m1
    vextractf64x4   ym1, m0, 1
%else
    addpd            m0, m2
    addpd            m1, m3
%endif
    addpd           ym0, ym1
    vextractf128    xm1, ym0, 1
    addpd           xm0, xm1
    unpckhpd        xm1, xm0, xm0
    addsd           xm0, xm1
    movsd        [sumq], xm0
    RET
%endmacro

; void taper(double *y, const double *weight, int len)
%macro TAPER 0
cglobal als_taper, 3, 4, 1, y, weight, len, i
    xor              id, id
.loop:
    movu             m0, [yq + 8 * iq]
    mulpd            m0, [weightq + 8 * iq]
%if mmsize == 64
    vcvtpd2ps       ym0, m0
    vcvtps2pd        m0, ym0
%else
    vcvtpd2ps       xm0, m0
    vcvtps2pd        m0, xm0
%endif
    movu  [yq + 8 * iq], m0
    add              id, mmsize / 8
    cmp              id, lend
    jl .loop
    RET
%endmacro

%macro SCHUR_FIRST 2 ; k, byte offset of the lanes
    movu             m0, [fq + %2]
    movu             m1, [bq + %2]
    divpd            %1, m0, m1
    mulpd            m0, %1
    subpd            m1, m0                 ; b - k * f
    pxor             m0, m6, %1
    movu      [bq + %2], m1
    movu      [fq + %2], m0
%endmacro

%macro SCHUR_ROW 2 ; k, byte offset of the lanes
    movu             m0, [fq + iq + %2]
    movu             m1, [bq + iq + %2]
    mulpd            m2, %1, m1
    mulpd            m3, %1, m0
    subpd            m0, m2                 ; f - k * b
    subpd            m1, m3                 ; b - k * f
    movu [fq + iq + %2], m0
    movu [bq + iq + %2], m1
%endmacro

; void schur(double (*f)[8], double (*b)[8], int order)
%macro SCHUR 0
cglobal als_schur, 3, 4, 7, f, b, size, i
    vpbroadcastq     m6, [pd_sign]
    shl           sized, 6
.order:
    SCHUR_FIRST      m4, 0
%if mmsize == 32
    SCHUR_FIRST      m5, 32
%endif
    mov              id, 64
    sub           sized, 64
    jle .done
.row:
    SCHUR_ROW        m4, 0
%if mmsize == 32
    SCHUR_ROW        m5, 32
%endif
    add              id, 64
    cmp              id, sized
    jle .row
    add              fq, 64
    jmp .order
.done:
    RET
%endmacro

; void add_scaled(double *dst, const double *src, const double *gain, int len)
%macro ADD_SCALED 0
cglobal als_add_scaled, 4, 4, 2, dst, src, i, len
    vbroadcastsd     m1, [iq]
    xor              id, id
.loop:
    mulpd            m0, m1, [srcq + 8 * iq]
    addpd            m0, [dstq + 8 * iq]
    movu [dstq + 8 * iq], m0
    add              id, mmsize / 8
    cmp              id, lend
    jl .loop
    RET
%endmacro

; void lattice(double *f, double *b, const double *k, int len)
%macro LATTICE 0
cglobal als_lattice, 4, 4, 5, f, b, i, len
    vbroadcastsd     m4, [iq]
    xor              id, id
.loop:
    movu             m0, [fq + 8 * iq]
    movu             m1, [bq + 8 * iq]
    mulpd            m2, m4, m1
    mulpd            m3, m4, m0
    addpd            m0, m2                 ; f + k * b
    addpd            m1, m3                 ; b + k * f
    movu  [fq + 8 * iq], m0
    movu  [bq + 8 * iq], m1
    add              id, mmsize / 8
    cmp              id, lend
    jl .loop
    RET
%endmacro

; void lattice_corr(double *p, double *u, double *v, const double *k, int len)
%macro LATTICE_CORR 0
cglobal als_lattice_corr, 5, 5, 10, p, u, v, i, len
    vbroadcastsd     m7, [iq]               ; k
    mulpd            m8, m7, m7             ; k2
    addpd            m9, m7, m7
    xor              id, id
.loop:
    movu             m0, [pq + 8 * iq]
    movu             m1, [uq + 8 * iq]
    movu             m2, [vq + 8 * iq]
    mulpd            m3, m9, m0             ; cross
    mulpd            m4, m8, m0
    addpd            m5, m1, m2
    addpd            m0, m4
    mulpd            m5, m7
    addpd            m0, m5                 ; (p + k2 * p) + k * (u + v)
    mulpd            m5, m8, m2
    mulpd            m6, m8, m1
    addpd            m1, m3
    addpd            m2, m3
    addpd            m1, m5                 ; (u + cross) + k2 * v
    addpd            m2, m6                 ; (v + cross) + k2 * u
    movu  [pq + 8 * iq], m0
    movu  [uq + 8 * iq], m1
    movu  [vq + 8 * iq], m2
    add              id, mmsize / 8
    cmp              id, lend
    jl .loop
    RET
%endmacro

%macro KERNELS 0
    LPC_RESIDUAL
    LPC_RESIDUAL16
    SUM_FOLDED
    SUBTRACT
    TO_REAL
    CORRELATE
    DOT
    TAPER
    SCHUR
    ADD_SCALED
    LATTICE
    LATTICE_CORR
%endmacro

%if HAVE_AVX2_EXTERNAL
INIT_YMM avx2
KERNELS
TO_INT16
DEINTERLEAVE 16
DEINTERLEAVE 32
%endif

%if HAVE_AVX512ICL_EXTERNAL
INIT_ZMM avx512icl
KERNELS
%endif

%endif ; ARCH_X86_64
