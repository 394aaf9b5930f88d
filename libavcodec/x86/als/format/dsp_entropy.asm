;******************************************************************************
;* MPEG-4 ALS: Rice and BGMC decoding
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

SECTION_RODATA 32

pd_0123_twice: times 2 dd 0, 1, 2, 3
pb_low_byte:   times 2 db 0, 0, 0, 0, 4, 4, 4, 4, 8, 8, 8, 8, 12, 12, 12, 12
pb_3210:       times 8 db 3, 2, 1, 0
pd_7:          times 8 dd 7

struc bgmc
    .low:    resd 1
    .range:  resd 1
    .offset: resd 1
    .pos:    resd 1
    .end:    resd 1
endstruc

SECTION .text

INIT_YMM avx2

; %1 = the bits from position %2 on, at least 57 of them
%macro PEEK 3 ; dst, position, temporary
    mov            %3d, %2d
    shr            %3d, 3
    mov            %1q, [bufq + %3q]
    bswap          %1q
    mov            %3d, %2d
    and            %3d, 7
    shlx           %1q, %1q, %3q
%endmacro

;-------------------------------------------------------------------------------
; unsigned rice_read(int32_t *dst, const uint8_t *buf, unsigned pos, unsigned end,
;                    int len, int s)
;
; bits holds the stream inverted, so that a prefix is leading zeros. A group of
; codes is decoded from it without tests, and again one by one if it did not fit.
;-------------------------------------------------------------------------------

%define end_pos [rsp]

%macro RICE_CODE 1 ; index in the group
    lzcnt        onesq, bitsq
    shlx         codeq, bitsq, onesq        ; 1, the inverted sign, the inverted low bits
    shlx         bitsq, bitsq, s1q
    shlx         bitsq, bitsq, onesq
    add          usedd, onesd
    shrx          tmpq, codeq, not_sq
    andn          tmpd, tmpd, maskd
    shlx         onesd, onesd, sm1d
    or            tmpd, onesd
    add          codeq, codeq
    sar          codeq, 63
    xor           tmpd, coded
    mov [dstq + 4 * %1], tmpd
%endmacro

%macro RICE_GROUPS 1 ; codes in a group
.groups%1:
    sub           lend, %1
    jl .rest%1
    PEEK          bits, pos, tmp
    not          bitsq
.group%1:
    imul         usedd, s1d, %1
%assign i 0
%rep %1
    RICE_CODE i
    %assign i i + 1
%endrep
    cmp          usedd, 56
    ja .rest%1
    ; The loads need only the old position, and so overlap with the codes above.
    mov           tmpd, posd
    shr           tmpd, 3
    mov          bitsq, [bufq + tmpq]
    mov          codeq, [bufq + tmpq + 8]
    bswap        bitsq
    bswap        codeq
    not          bitsq
    not          codeq
    mov           tmpd, posd
    and           tmpd, 7
    add           posd, usedd
    add           tmpd, usedd
    shlx         bitsq, bitsq, tmpq
    neg           tmpd
    shrx         codeq, codeq, tmpq
    or           bitsq, codeq
    add           dstq, 4 * %1
    cmp           posd, end_pos
    ja .done
    sub           lend, %1
    jge .group%1
.rest%1:
    add           lend, %1
    jnz .single
    jmp .done
%endmacro

cglobal als_rice_read, 6, 13, 0, -8, dst, buf, pos, tmp, len, s1, bits, ones, code, used, sm1, not_s, mask
    mov        end_pos, tmpd
    mov         not_sd, s1d
    not         not_sd                      ; as a count, 63 - s
    lea           sm1d, [s1q - 1]
    inc            s1d
    mov          maskd, -1
    bzhi         maskd, maskd, sm1d
.choose:
    cmp           posd, end_pos
    ja .done
    cmp            s1d, 10 + 1
    jbe .groups4
    cmp            s1d, 14 + 1
    jbe .groups3
    cmp            s1d, 23 + 1
    jbe .groups2
.single:
    mov          usedd, posd
.prefix:
    PEEK          bits, pos, tmp
    not          bitsq
    shr          bitsq, 32
    lzcnt        onesd, bitsd
    add           posd, onesd
    cmp           posd, end_pos
    ja .done
    test         bitsd, bitsd
    jz .prefix
    PEEK          code, pos, tmp            ; 0, the sign, the low bits
    mov          onesd, posd
    sub          onesd, usedd
    add           posd, s1d
    shrx          tmpq, codeq, not_sq
    and           tmpd, maskd
    shlx         onesd, onesd, sm1d
    or            tmpd, onesd
    add          codeq, codeq
    sar          codeq, 63
    xor           tmpd, coded
    not           tmpd
    mov         [dstq], tmpd
    add           dstq, 4
    dec           lend
    jnz .choose
.done:
    mov            eax, posd
    RET
    RICE_GROUPS 4
    RICE_GROUPS 3
    RICE_GROUPS 2

;-------------------------------------------------------------------------------
; void bgmc_symbols(int32_t *dst, const uint8_t *buf, ALSBGMCDecoder *d,
;                   const uint16_t *freq, const uint8_t *first, int delta, int len)
;
; From symbol to symbol the chain is div, two loads and imul. The doubling of the
; interval runs beside the division.
;-------------------------------------------------------------------------------

%define state    [rsp]
%define dst_end  [rsp +  8]
%define end_pos  [rsp + 16]
%define step     [rsp + 20]
%define neg_step [rsp + 24]

cglobal als_bgmc_symbols, 7, 15, 0, -32, dst, buf, dec, freq, first, delta, len, low, range, offset, pos, n, tmp, bits, next
    mov          state, decq
    mov           lend, lend
    lea           lenq, [dstq + 4 * lenq]
    mov        dst_end, lenq
    mov           lowd, [decq + bgmc.low]
    mov         ranged, [decq + bgmc.range]
    mov        offsetd, [decq + bgmc.offset]
    mov           posd, [decq + bgmc.pos]
    mov           tmpd, [decq + bgmc.end]
    mov        end_pos, tmpd
    mov           tmpd, 1
    shlx          tmpd, tmpd, deltad
    lea          nextq, [freqq + 2 * tmpq]  ; freq + step
    mov           step, tmpd
    neg           tmpd
    mov       neg_step, tmpd
    ; div takes eax and edx
%if WIN64
    mov             r2, r1
    DEFINE_ARGS dst, below, buf, freq, first, delta, index, low, range, offset, pos, n, tmp, bits, next
%else
    DEFINE_ARGS dst, buf, below, freq, first, delta, index, low, range, offset, pos, n, tmp, bits, next
%endif
.symbol:
    mov         indexd, offsetd
    shr         indexd, 2
    xor         belowd, belowd
    div         ranged

    lea           tmpd, [lowq + rangeq - 1] ; high
    andn            nd, tmpd, lowd
    xor           tmpd, lowd
    add             nd, nd
    andn            nd, nd, tmpd
    lzcnt           nd, nd
    sub             nd, 32 - 18             ; doublings
    shlx        ranged, ranged, nd
    shlx          lowd, lowd, nd
    and           lowd, 0x1FFFF

    mov         belowd, end_pos
    cmp           posd, belowd
    cmovb       belowd, posd
    PEEK          bits, below, tmp
    add           posd, nd
    shr          bitsq, 32
    shl        offsetq, 32
    or         offsetq, bitsq
    shlx       offsetq, offsetq, nq
    shr        offsetq, 32

    movzx       indexd, byte [firstq + indexq]
    and         indexd, neg_step
    movzx       belowd, word [nextq + 2 * indexq]
    imul        belowd, ranged
    and         belowd, ~0x3FFF
    sub        offsetd, belowd
    jb .further
.found:
    movzx         tmpd, word [freqq + 2 * indexq]
    imul        rangeq, tmpq
    sub         rangeq, belowq
    shr         rangeq, 14
    shr         belowd, 14
    add           lowd, belowd
    shrx        indexd, indexd, deltad
    mov         [dstq], indexd
    add           dstq, 4
    cmp           dstq, dst_end
    jb .symbol

    mov           tmpq, state
    mov [tmpq + bgmc.low],    lowd
    mov [tmpq + bgmc.range],  ranged
    mov [tmpq + bgmc.offset], offsetd
    mov [tmpq + bgmc.pos],    posd
    RET
.further:
    add        offsetd, belowd
    add         indexd, step
    movzx       belowd, word [nextq + 2 * indexq]
    imul        belowd, ranged
    and         belowd, ~0x3FFF
    sub        offsetd, belowd
    jb .further
    jmp .found

;-------------------------------------------------------------------------------
; int bgmc_low_bits(int32_t *x, const uint8_t *buf, unsigned pos, int k,
;                   int tail_code, int len)
;
; Eight fields take k bytes, so one shuffle and one set of shifts serve them all.
;-------------------------------------------------------------------------------
cglobal als_bgmc_low_bits, 6, 8, 9, x, buf, pos, k, tail, len, count, upper
    movd           xm8, taild
    vpbroadcastd    m8, xm8
    mov             kd, kd
    mov          taild, posd
    shr          taild, 3
    add           bufq, tailq
    and           posd, 7
    lea         upperd, [posq + 4 * kq]     ; where the upper four fields start
    movd           xm0, posd
    movd           xm1, upperd
    shr         upperd, 3
    vinserti128     m0, xm1, 1
    pshufd          m0, m0, q0000
    pand            m0, [pd_7]
    movd           xm7, kd
    vpbroadcastd    m1, xm7
    pmullw          m1, [pd_0123_twice]
    paddd           m0, m1                  ; positions within each half
    pand            m6, m0, [pd_7]
    psrld           m0, 3
    pshufb          m0, [pb_low_byte]
    paddb           m5, m0, [pb_3210]
    mov          taild, 32
    sub          taild, kd
    movd           xm4, taild
    xor         countd, countd
    and           lend, ~7
    jz .done
.loop:
    movu            m0, [xq + 4 * countq]
    pcmpeqd         m1, m0, m8
    ptest           m1, m1
    jnz .done
    pcmpgtd         m1, m0, m8
    paddd           m0, m1                  ; folded
    pslld           m1, m0, 31
    psrad           m1, 31
    psrld           m0, 1
    pxor            m0, m1
    pslld           m0, xm7
    movu           xm1, [bufq]
    vinserti128     m1, [bufq + upperq], 1
    pshufb          m1, m5
    vpsllvd         m1, m6
    psrld           m1, xm4
    por             m0, m1
    movu [xq + 4 * countq], m0
    add           bufq, kq
    add         countd, 8
    cmp         countd, lend
    jb .loop
.done:
    RET                                     ; count is in eax

%endif ; ARCH_X86_64
