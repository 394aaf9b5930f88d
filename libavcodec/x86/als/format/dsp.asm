;******************************************************************************
;* MPEG-4 ALS: kernels shared by decoder and encoder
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

SECTION_RODATA 64

pd_reverse:  dd 15, 14, 13, 12, 11, 10, 9, 8, 7, 6, 5, 4, 3, 2, 1, 0

; Powers of x modulo the CRC's polynomial P, bit-reflected and shifted left by one
crc_fold64:  dq 0x154442bd4, 0x1c6e41596 ; x^(512 + 32), x^(512 - 32)
crc_fold16:  dq 0x1751997d0, 0x0ccaa009e ; x^(128 + 32), x^(128 - 32)
crc_fold4:   dq 0x163cd6124, 0           ; x^64
crc_barrett: dq 0x1f7011641, 0x1db710641 ; x^64 / P, P
crc_low32:   dq 0xffffffff,  0

pq_64:       dq 64
pq_half:     dq 1 << 19
pq_half_m1:  dq (1 << 19) - 1

SECTION .text

; Join 64-bit sums of the even and the odd lanes: %1 = (%1, %2) >> %3.
; With zmm registers, k1 holds the odd lanes.
%macro NARROW 3 ; even, odd, shift
    psrlq           %1, %3
    psllq           %2, 32 - %3
%if mmsize == 64
    vmovdqa32   %1{k1}, %2
%else
    vpblendd        %1, %2, 0xAA
%endif
%endmacro

%macro INIT_NARROW 1 ; temporary
%if mmsize == 64
    mov             %1, 0xAAAA
    kmovw           k1, %1
%endif
%endmacro

;-------------------------------------------------------------------------------
; void lpc_restore(int32_t *x, const int32_t *coef, int order, int len)
;
; A vector of outputs is made in groups of four. Vectors gather the share of all
; samples older than the previous group; the up to seven newer ones are added in
; general registers, where the chain from sample to sample is imul, add, sar.
;
; x - (sum >> 20) equals ((x << 20) + 2^20 - 1 - sum) >> 20, of which only bits
; 20 to 51 count. The general registers hold this times 2^12, so that one
; arithmetic shift gives the wrapped sample.
;-------------------------------------------------------------------------------

%define even_sums rsp
%define odd_sums  rsp + mmsize
%define near_coef rsp + 2 * mmsize ; -coef[0..7] << 12
%define far_bytes rsp + 2 * mmsize + 64
%define x_end     rsp + 2 * mmsize + 72

; Take the share of the samples at %1 and %1 + 4 from the sums in m0 (even
; outputs) and m1 (odd). %2 is where the coefficients start that link the newer
; sample to the outputs; %3 holds those two further on, and %4 gets these.
%macro TWO_SAMPLES 4
    movu            %4, [%2]
    vpbroadcastd    m4, [%1]
    vpbroadcastd    m5, [%1 + 4]
    psrlq           m6, %4, 32
    pmuldq          %3, m4
    pmuldq          m4, m6
    pmuldq          m6, m5
    pmuldq          m5, %4
    paddq           %3, m6
    paddq           m4, m5
    psubq           m1, %3
    psubq           m0, m4
%endmacro

%macro FOUR_SAMPLES 2 ; the oldest sample, the coefficients of the newest
    TWO_SAMPLES     %1,     %2 + 8, m2, m3
    TWO_SAMPLES     %1 + 8, %2,     m3, m2
%endmacro

; Finish output %1 into %2. The other arguments hold earlier samples, oldest first.
%macro ONE_OUTPUT 3-*
    %xdefine %%out %2
    %assign %%index %1
    %assign %%tap %0 - 3
    mov          %%out, [near_coef + 8 * %%tap]
    imul         %%out, %3
%rep %0 - 3
    %rotate 1
    %assign %%tap %%tap - 1
  %if %%tap == 0
    mov           tmpq, [rsp + (%%index & 1) * mmsize + (%%index >> 1) * 8]
    shl           tmpq, 12
    add          %%out, tmpq
  %endif
    mov           tmpq, [near_coef + 8 * %%tap]
    imul          tmpq, %3
    add          %%out, tmpq
%endrep
    sar          %%out, 32
    mov [xq + 4 * %%index], %%out %+ d
%endmacro

%macro FOUR_OUTPUTS 9 ; first index, the previous group's registers, this group's
    mova   [even_sums], m0
    mova    [odd_sums], m1
    ONE_OUTPUT  %1,     %6, %2, %3, %4, %5
    ONE_OUTPUT  %1 + 1, %7, %2, %3, %4, %5, %6
    ONE_OUTPUT  %1 + 2, %8, %2, %3, %4, %5, %6, %7
    ONE_OUTPUT  %1 + 3, %9, %2, %3, %4, %5, %6, %7, %8
%endmacro

%macro LPC_RESTORE 0
cglobal als_lpc_restore, 4, 12, 8, 3 * mmsize + 64, x, coef, tmp, src
    lea           tmpd, [4 * tmpq - 4]
    and           tmpd, ~15                 ; 4 * (FFALIGN(order, 4) - 4)
    mov    [far_bytes], tmpq
    mov           srcd, srcd
    lea           srcq, [xq + 4 * srcq]
    mov        [x_end], srcq
    pxor            m1, m1
%assign i 0
%rep 64 / mmsize
    pmovsxdq        m0, [coefq + i / 2]
    psubq           m0, m1, m0
    psllq           m0, 12
    mova [near_coef + i], m0
    %assign i i + mmsize
%endrep
    vpbroadcastq    m7, [pq_half_m1]
    movsxd          r4, [xq - 16]
    movsxd          r5, [xq - 12]
    movsxd          r6, [xq -  8]
    movsxd          r7, [xq -  4]
.vector:
    movu            m0, [xq]
    psrlq           m1, m0, 32
    psllq           m0, 20
    psllq           m1, 20
    paddq           m0, m7
    paddq           m1, m7
    pxor           xm2, xm2                 ; the padding after the last coefficient
    mov           tmpq, [far_bytes]
    mov           srcq, xq
    sub           srcq, tmpq
    test          tmpd, tmpd
    jz .near
.far:
    FOUR_SAMPLES  srcq - 16, coefq + tmpq
    add           srcq, 16
    sub           tmpd, 16
    jg .far
.near:
    FOUR_OUTPUTS     0, r4, r5, r6, r7, r8, r9, r10, r11
    FOUR_SAMPLES  xq - 16, coefq
    FOUR_OUTPUTS     4, r8, r9, r10, r11, r4, r5, r6, r7
%if mmsize == 64
    ; What lies before coef reaches only the sums of outputs that are done.
    FOUR_SAMPLES  xq, coefq - 16
    FOUR_OUTPUTS     8, r4, r5, r6, r7, r8, r9, r10, r11
    FOUR_SAMPLES  xq + 16, coefq - 32
    FOUR_OUTPUTS    12, r8, r9, r10, r11, r4, r5, r6, r7
%endif
    add             xq, mmsize
    cmp             xq, [x_end]
    jb .vector
    RET
%endmacro

;-------------------------------------------------------------------------------
; uint32_t parcor_step(int32_t *dst, const int32_t *src, int par, int m)
;-------------------------------------------------------------------------------
%macro PARCOR_STEP 0
cglobal als_parcor_step, 4, 5, 7, dst, src, par, m, back
    movd           xm4, pard
    vpbroadcastd    m4, xm4
    vpbroadcastq    m5, [pq_half]
    mova            m6, [pd_reverse + 64 - mmsize]
    INIT_NARROW   pard
    pxor           xm3, xm3
    mov             md, md
    lea          backq, [srcq + 4 * mq - mmsize]
.loop:
    vpermd          m0, m6, [backq]         ; src[m - 1 - i]
    psrlq           m1, m0, 32
    pmuldq          m0, m4
    pmuldq          m1, m4
    paddq           m0, m5
    paddq           m1, m5
    NARROW          m0, m1, 20
    paddd           m0, [srcq]
    movu        [dstq], m0
    pabsd           m0, m0
    por             m3, m0
    add           srcq, mmsize
    add           dstq, mmsize
    sub          backq, mmsize
    sub             md, mmsize / 4
    jge .loop
%if mmsize == 64
    vextracti32x8  ym0, m3, 1
    por            ym3, ym0
%endif
    vextracti128   xm0, ym3, 1
    por            xm0, xm3
    pshufd         xm1, xm0, q1032
    por            xm0, xm1
    pshufd         xm1, xm0, q2301
    por            xm0, xm1
    movd           eax, xm0
    RET
%endmacro

;-------------------------------------------------------------------------------
; void add_taps(int32_t *dst, const int32_t *src, const int *gain, const int *tap, int len)
;-------------------------------------------------------------------------------
%macro ADD_TAPS 0
cglobal als_add_taps, 5, 11, 11, dst, src, gain, tap, len
%assign i 5
%rep 6
    vpbroadcastd m %+ i, [gainq + 4 * (i - 5)]
    movsxd      r %+ i, [tapq + 4 * (i - 5)]
    %assign i i + 1
%endrep
    vpbroadcastq    m4, [pq_64]
    INIT_NARROW   tapd
.loop:
    mova            m0, m4
    mova            m1, m4
%assign i 5
%rep 6
    movu            m2, [srcq + 4 * r %+ i]
    psrlq           m3, m2, 32
    pmuldq          m2, m %+ i
    pmuldq          m3, m %+ i
    paddq           m0, m2
    paddq           m1, m3
    %assign i i + 1
%endrep
    NARROW          m0, m1, 7
    paddd           m0, [dstq]
    movu        [dstq], m0
    add           srcq, mmsize
    add           dstq, mmsize
    sub           lend, mmsize / 4
    jg .loop
    RET
%endmacro

INIT_YMM avx2
LPC_RESTORE
PARCOR_STEP
ADD_TAPS

%if HAVE_AVX512ICL_EXTERNAL
INIT_ZMM avx512icl
LPC_RESTORE
PARCOR_STEP
ADD_TAPS
%endif

INIT_YMM avx2
;-------------------------------------------------------------------------------
; void undo_difference(int32_t *x, const int32_t *other, int negate, int len)
;-------------------------------------------------------------------------------
cglobal als_undo_difference, 4, 4, 2, x, other, negate, len
    neg        negated
    or         negated, 1
    movd           xm1, negated
    vpbroadcastd    m1, xm1
.loop:
    movu            m0, [xq]
    psignd          m0, m1
    paddd           m0, [otherq]
    movu          [xq], m0
    add             xq, mmsize
    add         otherq, mmsize
    sub           lend, mmsize / 4
    jg .loop
    RET

;-------------------------------------------------------------------------------
; void interleave2(void *dst, const int32_t *left, const int32_t *right, int shift, int len)
;-------------------------------------------------------------------------------
%macro INTERLEAVE2 1 ; bits
cglobal als_interleave2_%1, 5, 5, 4, dst, left, right, shift, len
    movd           xm3, shiftd
%if %1 == 32
    vpbroadcastd    m3, xm3
%endif
.loop:
%if %1 == 16
    movu            m0, [leftq]
    movu            m1, [rightq]
    pslld           m1, 16
    pblendw         m0, m1, 0xAA
    psllw           m0, xm3
    movu        [dstq], m0
%else
    vpermq          m0, [leftq],  q3120
    vpermq          m1, [rightq], q3120
    vpsllvd         m0, m3
    vpsllvd         m1, m3
    punpckldq       m2, m0, m1
    punpckhdq       m0, m1
    movu        [dstq], m2
    movu [dstq + mmsize], m0
%endif
    add          leftq, mmsize
    add         rightq, mmsize
    add           dstq, mmsize * %1 / 16
    sub           lend, mmsize / 4
    jg .loop
    RET
%endmacro

INTERLEAVE2 16
INTERLEAVE2 32

;-------------------------------------------------------------------------------
; uint32_t crc32(uint32_t crc, const uint8_t *buf, size_t size)
;-------------------------------------------------------------------------------

; Move the remainder in %1 on by the distance that m4 stands for, and add %2.
%macro FOLD 2
    pclmulqdq       m5, %1, m4, 0x00
    pclmulqdq       %1, %1, m4, 0x11
    pxor            m5, %2
    pxor            %1, m5
%endmacro

INIT_XMM avx2, clmul
cglobal als_crc32, 3, 3, 6, crc, buf, size
    movd            m0, crcd
    pxor            m0, [bufq]
    movu            m1, [bufq + 16]
    movu            m2, [bufq + 32]
    movu            m3, [bufq + 48]
    mova            m4, [crc_fold64]
    jmp .next
.loop:
    FOLD            m0, [bufq]
    FOLD            m1, [bufq + 16]
    FOLD            m2, [bufq + 32]
    FOLD            m3, [bufq + 48]
.next:
    add           bufq, 64
    sub          sizeq, 64
    ja .loop

    mova            m4, [crc_fold16]
    FOLD            m0, m1
    FOLD            m0, m2
    FOLD            m0, m3
    mova            m3, [crc_low32]
    pclmulqdq       m1, m0, m4, 0x10        ; 128 bits to 96
    psrldq          m0, 8
    pxor            m0, m1
    pand            m1, m0, m3              ; to 64
    pclmulqdq       m1, m1, [crc_fold4], 0x00
    psrldq          m0, 4
    pxor            m0, m1
    pand            m1, m0, m3              ; to 32, by Barrett's reduction
    pclmulqdq       m1, m1, [crc_barrett], 0x00
    pand            m1, m3
    pclmulqdq       m1, m1, [crc_barrett], 0x10
    pxor            m0, m1
    pextrd         eax, m0, 1
    RET

%endif ; ARCH_X86_64
