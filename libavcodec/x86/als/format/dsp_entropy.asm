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
    .dst:    resq 1
    .buf:    resq 1
    .table:  resq 1
    .low:    resd 1
    .range:  resd 1
    .offset: resd 1
    .pos:    resd 1
endstruc

; What bgmc_symbols keeps on the stack for each code word
struc local
    .state:  resq 1
    .dst:    resq 1                         ; its end
    .buf:    resq 1
    .table:  resq 1
    .pos:    resd 1
    .target: resd 1
endstruc

%define SLOT_BITS 11
%define SLOTS     (1 << SLOT_BITS)           ; the symbols follow the guesses

struc symbol
    .low:     resw 1
    .high:    resw 1
    .stretch: resd 1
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
; void bgmc_symbols(ALSBGMCDecoder *d, int len)
; void bgmc_symbols2(ALSBGMCDecoder *d, ALSBGMCDecoder *other, int len)
;
; As the C, with low and offset in the top 18 bits of their registers. The count
; of doublings is the same whatever lies below those, and if both top bits are
; inverted. Fresh bits enter offset after every second symbol.
;-------------------------------------------------------------------------------

%macro SELECT 1 ; code word
    %xdefine entryq  entry%1 %+ q
    %xdefine entryd  entry%1 %+ d
    %xdefine lowq    low%1 %+ q
    %xdefine lowd    low%1 %+ d
    %xdefine rangeq  range%1 %+ q
    %xdefine ranged  range%1 %+ d
    %xdefine offsetq offset%1 %+ q
    %xdefine offsetd offset%1 %+ d
    %xdefine locals  rsp + %1 * local_size
%endmacro

%macro BGMC_REFILL 1
    SELECT          %1
    mov             nd, [locals + local.pos]
    mov         belowd, nd
    shr         belowd, 3
    add         belowq, [locals + local.buf]
    mov         belowq, [belowq]
    bswap       belowq
    and             nd, 7
    shlx        belowq, belowq, nq
    shr         belowq, 18
    or         offsetq, belowq
%endmacro

%macro BGMC_OPEN 1
    SELECT          %1
    mov       stretchq, [locals + local.state]
    mov             nq, [stretchq + bgmc.dst]
    lea             nq, [nq + 4 * leftq]
    mov [locals + local.dst], nq
    mov             nq, [stretchq + bgmc.buf]
    mov [locals + local.buf], nq
    mov             nd, [stretchq + bgmc.pos]
    mov [locals + local.pos], nd
    mov         widthq, [stretchq + bgmc.table]
    mov [locals + local.table], widthq
    mov           lowd, [stretchq + bgmc.low]
    mov         ranged, [stretchq + bgmc.range]
    mov        offsetd, [stretchq + bgmc.offset]
    mov            edx, offsetd
    shl           lowd, 14
    shl        offsetq, 46
    BGMC_REFILL     %1
    rorx           rax, offsetq, 14
    div         ranged
    mov [locals + local.target], eax
    mov             nd, SLOTS + 1024
%%prefetch:                                 ; any slot is as likely as another
    prefetcht0 [widthq + nq - 64]
    prefetcht0 [widthq + nq - 128]
    sub             nd, 128
    jg %%prefetch
    mov         entryd, eax
    shr         entryd, 32 - SLOT_BITS
    movzx       entryd, byte [widthq + entryq]
%endmacro

%macro BGMC_CLOSE 1
    SELECT          %1
    mov             nq, [locals + local.state]
    mov         belowd, [locals + local.pos]
    add           lowd, lowd
    shr           lowd, 15
    shr        offsetq, 46
    mov [nq + bgmc.low],    lowd
    mov [nq + bgmc.range],  ranged
    mov [nq + bgmc.offset], offsetd
    mov [nq + bgmc.pos],    belowd
%endmacro

%macro BGMC_SYMBOL 2 ; code word, number in the pair
    SELECT          %1
.symbol%1%2:
    mov         belowq, [locals + local.table]
    movzx           nd, word [belowq + 8 * entryq + SLOTS + symbol.low]
    movzx       widthd, word [belowq + 8 * entryq + SLOTS + symbol.high]
    mov       stretchd, [belowq + 8 * entryq + SLOTS + symbol.stretch]
    mov         belowd, nd
    imul        belowd, ranged
    imul        widthq, rangeq
    rorx           rdx, offsetq, 32
    and         belowd, -(1 << 14)
    and         widthd, -(1 << 14)
    sub            edx, belowd
    sub         widthd, belowd
    cmp            edx, widthd
    jae .wrong%1%2
%if WORDS == 1
    mov         entryd, eax
%else
    mov         entryd, [locals + local.target]
%endif
    xor            eax, eax
    div         widthd                      ; the next target
%if WORDS == 2
    mov [locals + local.target], eax
%endif
    shl             nd, 18
    sub             nq, 1 << 14
    sub         entryq, nq
    imul        entryq, stretchq
    sar         entryq, 39
    cmp         entryq, SLOTS
    jae .clip%1%2
.clipped%1%2:
    mov             nq, [locals + local.table]
    movzx       entryd, byte [nq + entryq]

    mov             nq, [locals + local.dst]
    movzx     stretchd, stretchb
    mov [nq + 4 * leftq], stretchd
    add           lowd, belowd
    lea       stretchd, [lowq + widthq - 1] ; high
    andn            nd, stretchd, lowd
    xor       stretchd, lowd
    add             nd, nd
    andn            nd, nd, stretchd
    lzcnt           nd, nd                  ; doublings()
    shr         widthd, 14
    shl         belowq, 32
    sub        offsetq, belowq
    shlx        ranged, widthd, nd
    shlx          lowd, lowd, nd
    shlx       offsetq, offsetq, nq
    add [locals + local.pos], nd
%endmacro

%macro BGMC_DETOURS 2
    SELECT          %1
.wrong%1%2:
    add            edx, belowd
    cmp            edx, belowd
    sbb             nd, nd
    or              nd, 1
    sub         entryd, nd                  ; the symbol after or before
    jmp .symbol%1%2
.clip%1%2:
    not         entryq
    sar         entryq, 63
    and         entryd, SLOTS - 1
    jmp .clipped%1%2
%endmacro

%macro EACH_WORD 1-2 ; macro, its second argument
%assign %%word 0
%rep WORDS
  %if %0 == 1
    %1 %%word
  %else
    %1 %%word, %2
  %endif
    %assign %%word %%word + 1
%endrep
%endmacro

%macro BGMC_SYMBOLS 2 ; name, code words
%assign WORDS %2
cglobal als_%1, %2 + 1, 7 + 4 * %2, 0, -%2 * local_size
    mov [rsp + local.state], r0
%if WORDS == 2
    mov [rsp + local_size + local.state], r1
%endif
    mov            r3d, r%2 %+ d
    ; div takes eax and edx
%if WIN64
    DEFINE_ARGS n, _, below, left, width, stretch, _target, entry0, low0, range0, offset0, entry1, low1, range1, offset1
%else
    DEFINE_ARGS n, below, _, left, width, stretch, _target, entry0, low0, range0, offset0, entry1, low1, range1, offset1
%endif
    EACH_WORD BGMC_OPEN
    neg          leftq
ALIGN 16
.pair:
    EACH_WORD BGMC_SYMBOL, 0
    inc          leftq
    jz .done
    EACH_WORD BGMC_SYMBOL, 1
    EACH_WORD BGMC_REFILL
    inc          leftq
    jnz .pair
.done:
    EACH_WORD BGMC_CLOSE
    RET
    EACH_WORD BGMC_DETOURS, 0
    EACH_WORD BGMC_DETOURS, 1
%endmacro

BGMC_SYMBOLS bgmc_symbols,  1
BGMC_SYMBOLS bgmc_symbols2, 2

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
