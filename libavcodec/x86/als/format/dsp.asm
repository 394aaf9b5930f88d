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
pd_8:        dd 8
pd_20:       dd 20
pd_2p15:     dd 1 << 15

struc split
    .high:  resd 1024 + 32
    .low:   resd 1024 + 32
    .shift: resd 1
endstruc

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
; int lpc_restore16(int32_t *x, const int32_t *coef, int order, int len,
;                   const ALSSplitCoefs *split, int16_t *x16)
;
; Outputs are made in groups of four. Vectors gather the share of all samples
; older than the previous group; the up to seven newer ones are added in general
; registers, where the chain from sample to sample is imul, add, sar. While that
; chain runs through 16 outputs, the vectors work on the next 16.
;
; m0-m7 hold the sums of those 32 outputs, two registers for every eight: of the
; even and the odd outputs, or with 16 bits, of the high and the low parts. A
; dword of history is one sample, or with 16 bits, two.
;
; x - (sum >> 20) equals ((x << 20) + 2^19 - 1 - sum) >> 20. The general registers
; hold the bits of this that count at their top, so that one arithmetic shift
; gives the wrapped sample.
;-------------------------------------------------------------------------------

%define sums       rsp
%define near_coef  rsp + 2 * mmsize ; -coef[0..7], scaled as the sums are
%define high_shift rsp + 4 * mmsize
%define x_shift    rsp + 5 * mmsize
%define far_bytes  rsp + 6 * mmsize
%define x_start    rsp + 6 * mmsize + 8
%define x_end      rsp + 6 * mmsize + 16

; Take the share of the dword of history in m%2 from the sums in m%1 and the next.
%macro TAKE 4 ; sums, history, two vectors of coefficients
    %assign %%next %1 + 1
    MULTIPLY        m8, m%2, %3
    MULTIPLY        m9, m%2, %4
    SUBTRACT       m%1, m8
    SUBTRACT m %+ %%next, m9
%endmacro

; Take a group's share from the sums of several eights of outputs.
%macro TAKE_GROUP 2-* ; its first sample, the first outputs
    %assign %%first %1
%rep 4 / STEP
    %assign %%newest %%first + STEP - 1
    vpbroadcastd   m10, [pastq + %%first * (4 / STEP)]
  %rep %0 - 1
    %rotate 1
    %assign %%tap %1 - 1 - %%newest
    %assign %%sums %1 / 4
    TAKE        %%sums, 10, [coefq + 4 * %%tap], [coefq + 4 * %%tap + SECOND]
  %endrep
    %rotate 1
    %assign %%first %%first + STEP
%endrep
%endmacro

; Take from the next 16 outputs the share of every eighth sample before this 16.
; A vector of coefficients then serves two of them.
%macro TAKE_FAR 1 ; samples between the newest of those and x
    lea           srcq, [pastq - %1 * 4 / STEP - 4]
    xor           tmpd, tmpd
    pxor          xm11, xm11
%%loop:
%assign %%i 0
%rep 2
    %assign %%older 10 + %%i
    %assign %%newer 11 - %%i
    vpbroadcastd m %+ %%older, [srcq - %%i * 32 / STEP]
    movu           m12, [coefq + tmpq + 4 * (16 + 8 * %%i + %1)]
    movu           m13, [coefq + tmpq + 4 * (16 + 8 * %%i + %1) + SECOND]
    TAKE             4, %%older, m12, m13
    TAKE             6, %%newer, m12, m13
    %assign %%i %%i + 1
%endrep
    sub           srcq, 64 / STEP
    add           tmpd, 64
    cmp           tmpd, [far_bytes]
    jb %%loop
%endmacro

; Pass the sums of eight outputs to the general registers.
%macro STORE_SUMS 2
%if STEP == 1
    psllq           m8, m%1, 12
    psllq           m9, m%2, 12
%else
    vpsllvd        m10, m%1, [high_shift]
    psrad           m8, m%2, 8
    pslld           m9, m%2, 24
    paddd          m10, m8
    punpckldq       m8, m9, m10
    punpckhdq       m9, m10
%endif
    mova        [sums], m8
    mova [sums + mmsize], m9
%endmacro

; Finish output %1 into %2. The other arguments hold earlier samples, oldest first.
%macro ONE_OUTPUT 3-*
    %xdefine %%out %2
    %assign %%index %1
    %assign %%tap %0 - 3
%if STEP == 1
    %assign %%place (%1 & 1) * mmsize + (%1 & 6) * 4
%else
    %assign %%place (%1 & 2) * mmsize / 2 + (%1 & 4) * 4 + (%1 & 1) * 8
%endif
    mov          %%out, [near_coef + 8 * %%tap]
    imul         %%out, %3
%rep %0 - 3
    %rotate 1
    %assign %%tap %%tap - 1
  %if %%tap == 0
    add          %%out, [sums + %%place]
  %endif
    mov           tmpq, [near_coef + 8 * %%tap]
    imul          tmpq, %3
    add          %%out, tmpq
%endrep
    sar          %%out, 64 - BITS
    mov [xq + 4 * %%index], %%out %+ d
%if STEP == 2 && %%index & 1
    ; Two stores of words would stall the load.
    mov           tmpd, %%out %+ d
    shl           tmpd, 16
    mov           tmpw, %3 %+ w
    mov [pastq + 2 * %%index - 2], tmpd
%endif
%endmacro

; Before x_start, the vectors only catch up on the history.
%macro FOUR_OUTPUTS 9 ; first index, the previous group's registers, this group's
    cmp             xq, [x_start]
    jb %%far
    ONE_OUTPUT  %1,     %6, %2, %3, %4, %5
    ONE_OUTPUT  %1 + 1, %7, %2, %3, %4, %5, %6
    ONE_OUTPUT  %1 + 2, %8, %2, %3, %4, %5, %6, %7
    ONE_OUTPUT  %1 + 3, %9, %2, %3, %4, %5, %6, %7, %8
%%far:
    cmp dword [far_bytes], 0
    je %%done
%assign %%apart %1 / 2
%rep 2 / STEP
    TAKE_FAR %%apart
    %assign %%apart %%apart + 1
%endrep
%%done:
%endmacro

; Move the sums of eight outputs up, and add the residuals.
%macro ADVANCE 5 ; to x 2, from x 2, offset
    movu            m8, [xq + %5]
%if STEP == 1
    psrlq           m9, m8, 32
    psllq           m8, 20
    psllq           m9, 20
    paddq          m%1, m%3, m8
    paddq          m%2, m%4, m9
    mova           m%3, m14
%else
    vpsllvd         m8, m8, [x_shift]
    paddd          m%1, m%3, m8
    mova           m%2, m%4
    pxor          xm%3, xm%3
%endif
    mova           m%4, m14
%endmacro

%macro LPC_RESTORE 1 ; bits of a sample
%assign STEP 32 / %1
%if STEP == 1
    %assign BITS   32
    %assign SECOND 4
    %define MULTIPLY pmuldq
    %define SUBTRACT psubq
cglobal als_lpc_restore, 4, 12, 15, 7 * mmsize, x, coef, tmp, src
    %define pastq xq
    vpbroadcastq   m14, [pq_half_m1]
    mova            m4, m14
    mova            m6, m14
%else
    %assign BITS   20
    %assign SECOND split.low
    %define MULTIPLY pmaddwd
    %define SUBTRACT psubd
cglobal als_lpc_restore16, 6, 13, 15, 7 * mmsize, x, coef, tmp, src, parts, x16
    %define pastq r12
    lea          pastq, [x16q - 32]
    vpbroadcastd   m14, [pq_half_m1]
    vpbroadcastd    m0, [partsq + split.shift]
    vpbroadcastd    m1, [pd_8]
    vpbroadcastd    m2, [pd_20]
    psubd           m1, m0, m1
    psubd           m2, m0
    mova  [high_shift], m1
    mova     [x_shift], m2
    pxor           xm4, xm4
    pxor           xm6, xm6
%endif
    mova            m5, m14
    mova            m7, m14
    lea           tmpd, [4 * tmpq - 4]
    and           tmpd, ~63                 ; 4 * (FFALIGN(order, 16) - 16)
    mov    [far_bytes], tmpd
    mov           srcd, srcd
    lea           srcq, [xq + 4 * srcq]
    mov      [x_start], xq
    mov        [x_end], srcq
    pxor           xm1, xm1
%assign %%i 0
%rep 2
    pmovsxdq        m0, [coefq + %%i / 2]
    psubq           m0, m1, m0
    psllq           m0, 44 - BITS
    mova [near_coef + %%i], m0
    %assign %%i %%i + mmsize
%endrep
%if STEP == 2
    mov          coefq, partsq
%endif
    movsxd          r4, [xq - 16]
    movsxd          r5, [xq - 12]
    movsxd          r6, [xq -  8]
    movsxd          r7, [xq -  4]
    sub             xq, 64
    jmp .first
.sixteen:
    ADVANCE          0, 1, 4, 5, 0
    ADVANCE          2, 3, 6, 7, mmsize
    STORE_SUMS       0, 1
    TAKE_GROUP      -4, 0, 8
.first:
    FOUR_OUTPUTS     0, r4, r5, r6, r7, r8, r9, r10, r11
    STORE_SUMS       0, 1
    TAKE_GROUP       0, 8, 16, 24
    FOUR_OUTPUTS     4, r8, r9, r10, r11, r4, r5, r6, r7
    STORE_SUMS       2, 3
    TAKE_GROUP       4, 8, 16, 24
    FOUR_OUTPUTS     8, r4, r5, r6, r7, r8, r9, r10, r11
    STORE_SUMS       2, 3
    TAKE_GROUP       8, 16, 24
    FOUR_OUTPUTS    12, r8, r9, r10, r11, r4, r5, r6, r7
    add             xq, 64
%if STEP == 2
    add          pastq, 32
%endif
    cmp             xq, [x_end]
    jb .sixteen

%if STEP == 2
    mov           srcq, [x_start]
    vpbroadcastd    m2, [pd_2p15]
    pxor           xm0, xm0
.check:
    paddd           m1, m2, [srcq]
    por             m0, m1
    add           srcq, mmsize
    cmp           srcq, xq
    jb .check
    psrld           m0, 16
    xor            eax, eax
    ptest           m0, m0
    setz            al
%endif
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
LPC_RESTORE 32
LPC_RESTORE 16
PARCOR_STEP
ADD_TAPS

%if HAVE_AVX512ICL_EXTERNAL
INIT_ZMM avx512icl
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
