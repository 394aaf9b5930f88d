;******************************************************************************
;* DST decoder kernels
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

%include "libavcodec/x86/dst/lanes.asm"

%define CODE_SHIFT 48
%define FAR_ROW    (2 * (128 + 16))

; These mirror the C structures; dsp_init.c checks the offsets.
struc Lane
    .code:  resq 1
    .range: resd 1
    alignb 8
    .next:  resq 1
    .end:   resq 1
    .dsd:   resq 1
endstruc

struc Model
    .score:       resw 128
    .far:         resb 16 * FAR_ROW
    .probability: resb 64
    .near:        resw 512
    .range:       resd 1
    alignb 64
endstruc

struc LongModel
    .far:  resw 256 * 128
    .odds: resw 32768 + 32 ; probability, prediction
endstruc

struc Models
    .start: resw 8 * 16
    .tap:   resw 7 * 16
    .odd:   resw 16
    .lane:  resb 16 * Model_size
    .long:  resb 3 * LongModel_size
endstruc

SECTION_RODATA

; [A >> 7 & 15]: K
pb_k:           db 8, 9, 9, 9, 10, 11, 11, 11, 12, 13, 13, 13, 14, 15, 15, 15
; 2^shift - 1 by A's top nibble, and where that is 0 by its middle one
pb_scale_top:   db 255, 7, 3, 3, 1, 1, 1, 1, 0, 0, 0, 0, 0, 0, 0, 0
pb_scale_mid:   db 255, 127, 63, 63, 31, 31, 31, 31, 15, 15, 15, 15, 15, 15, 15, 15
pw_257:         times 2 dw 257
pw_last_index:  times 2 dw 63

SECTION .text

; ff_dst_model_push(). Uses m0 and m1.
%macro PUSH_BYTE 2-3 ; model, the rows to add
    mova                m0, [%1 + Model.score]
%assign %%i 0
%rep 256 / mmsize
    %if %%i + mmsize < 256
        mova            m1, [%1 + Model.score + %%i + mmsize]
        vperm2i128      m0, m0, m1, 0x21
    %else
        vextracti128   xm0, m0, 1
    %endif
    paddw               m0, [%2 + %%i]
    %if %0 == 3
        paddw           m0, [%3 + %%i]
    %endif
    mova [%1 + Model.score + %%i], m0
    SWAP                 0, 1
    %assign %%i %%i + mmsize
%endrep
%endmacro

; At least 57 bits of a lane's code, at the top of a register
%macro PEEK 4 ; result, lane, register with Lane.next, temporary
    xor              %{1}d, %{1}d
    test             %{3}q, %{3}q
    jns %%done
    mov              %{4}q, %{3}q
    sar              %{4}q, 3
    add              %{4}q, [%2 + Lane.end]
    mov              %{1}q, [%{4}q]
    mov              %{4}d, %{3}d
    bswap            %{1}q
    and              %{4}d, 7
    shlx             %{1}q, %{1}q, %{4}q
    cmp              %{3}q, -64
    jle %%done
    shrx             %{1}q, %{1}q, %{3}q        ; by 64 + next
    shlx             %{1}q, %{1}q, %{3}q
%%done:
%endmacro

;-------------------------------------------------------------------------------
; void ff_dst_decode_alone<channels>(DSTLane *lane, DSTModels *models,
;                                    const DSTRangeTables *tables, int bytes)
;
; Latency is all that counts here. From one range to the next it is a load, a
; multiplication and two cycles. For that the code is mirrored, which puts wrong
; predictions at the bottom of the interval. Between bytes, a channel's node
; register holds its next score, which so need not wait for the vectors.
;-------------------------------------------------------------------------------

%define lane_m  [rsp + 0 * gprsize]
%define dsd_m   [rsp + 1 * gprsize]
%define bytes_m dword [rsp + 2 * gprsize]

%macro SELECT_CHANNEL 1
    %xdefine nodeq node%1q
    %xdefine noded node%1d
    %xdefine nodeb node%1b
    %xdefine model modelsq + %1 * Models_size + Models.lane
    %xdefine odds  modelsq + %1 * Models_size + Models.long + LongModel.odds
    %xdefine rows  modelsq + %1 * Models_size + Models.long + LongModel.far
%endmacro

%macro DECODE_SAMPLE 2 ; channel, position in the byte
    SELECT_CHANNEL %1
    test             coded, coded
    jz .refill%1_%2
.refilled%1_%2:
    movzx               ad, byte [tablesq + rangeq + Tables.shift]
    movzx           wrongd, byte [tablesq + rangeq + Tables.k]
    shlx            ranged, ranged, ad
    shlx             codeq, codeq, aq
%if %2
    movzx           scored, word [model + Model.score + 2 * %2]
    add             scorew, [model + Model.near + 2 * nodeq]
%else
    mov             scored, noded
    mov              noded, 1
%endif
    movzx               ad, byte [odds + 2 * scoreq]
    imul            wrongd, ad                  ; k * probability
    rorx                aq, codeq, CODE_SHIFT
    sub             ranged, wrongd              ; right
    cmp                 aw, wrongw              ; borrows if the prediction was wrong
    rorx                bq, wrongq, 64 - CODE_SHIFT
    cmovb           ranged, wrongd
    cmovb               bq, zeroq
    adc              noded, noded
    xor              nodeb, [odds + 2 * scoreq + 1]
    sub              codeq, bq
%if %2 == 7
    movzx           scored, word [model + Model.score + 2 * 8]
    movzx               ad, nodeb
    movzx            noded, word [model + Model.near + 2 * nodeq]
    add              noded, scored
    mov                 bq, dsd_m
    mov          [bq + %1], ab
    shl                 ad, 8
    PUSH_BYTE        model, rows + aq
%endif
%endmacro

%macro REFILL_SITE 2 ; channel, position in the byte
.refill%1_%2:
    mov                 bq, lane_m
    call .refill
    jmp .refilled%1_%2
%endmacro

%macro FOR_SAMPLES 2 ; macro, channels
%assign %%n 0
%rep 8
    FOR_EACH %1, %2, %[%%n]
    %assign %%n %%n + 1
%endrep
%endmacro

; Measure the code from the other end of the interval.
%macro MIRROR_CODE 0
    rorx                bq, rangeq, 64 - CODE_SHIFT
    neg              codeq
    add              codeq, bq
%endmacro

%macro FIRST_SCORE 1 ; channel
    SELECT_CHANNEL %1
    movzx            noded, word [model + Model.score]
%endmacro

%macro DECODE_ALONE 1 ; channels
cglobal dst_decode_alone%1, 4, 9 + %1, 2, -3 * gprsize, a, models, tables, b, wrong, score, \
        code, range, zero, node0, node1, node2, node3, node4, node5
    mov             lane_m, aq
    mov            bytes_m, bd
    mov              codeq, [aq + Lane.code]
    mov             ranged, [aq + Lane.range]
    mov                 bq, [aq + Lane.dsd]
    mov              dsd_m, bq
    xor              zerod, zerod
    MIRROR_CODE
    FOR_EACH   FIRST_SCORE, %1
.byte:
    FOR_SAMPLES DECODE_SAMPLE, %1
    add        qword dsd_m, %1
    dec            bytes_m
    jg .byte
    MIRROR_CODE
    mov                 aq, lane_m
    mov                 bq, dsd_m
    mov  [aq + Lane.code],  codeq
    mov  [aq + Lane.range], ranged
    mov  [aq + Lane.dsd],   bq
    RET

    FOR_SAMPLES REFILL_SITE, %1
.refill: ; ff_dst_arith_refill()
    mov             scoreq, [bq + Lane.next]
    PEEK                 a, bq, score, wrong
    add qword [bq + Lane.next], 32
    not                 aq
    shr                 aq, 31
    or                  aq, 1
    tzcnt               bq, codeq
    blsr             codeq, codeq
    sub                 bd, 32
    shlx                aq, aq, bq
    or               codeq, aq
    ret
%endmacro

INIT_YMM avx2
%assign channels 1
%rep 6
    DECODE_ALONE %[channels]
    %assign channels channels + 1
%endrep
%undef model

;-------------------------------------------------------------------------------
; void ff_dst_decode_lanes(DSTLane *lanes, DSTModels *models, int nb_lanes,
;                          int channels, int bytes)
;
; A lane is a word of each vector. Unused lanes compute nonsense, which stays
; within their own models. In place of the score we take y, the score less the
; lowest that predicts a one; then Z = 2 * y + (R & 1).
;-------------------------------------------------------------------------------

struc Channel ; on the stack
    .y:           resw 8 * 16 ; of the current byte, as far as known
    .probability: resw 16     ; for the next sample
    .zero:        resw 16     ; -1 where that is predicted to be a zero
    .byte:        resw 16     ; the samples so far
endstruc

struc Stack
    .channels: resb 6 * Channel_size
    .high:     resw 16
    .low:      resw 16
endstruc

%define range m6
%define code  m7
%define high  m8  ; with low: up to 31 bits of code, then a one bit, then zeros
%define low   m9

; Each lane has its own Ptable, and gathers are slower than this.
%macro LOOK_UP 4 ; lane, register with its index in the lowest byte, to, from
    movzx               ad, %{2}b
%if ((%1) & 7) != 7
    shr              %{2}q, 8
%endif
    pinsrb              %3, %4, [modelq + Models.lane + (%1) * Model_size + Model.probability + aq], 2 * ((%1) & 7)
%endmacro

; From y in m0, prepare the channel's next sample.
%macro PREDICT 0
    mova                m1, [modelq + Models.odd]
    psubw               m1, m0
    pmaxsw              m1, m0
    psraw               m0, 15
    psrlw               m1, 2                   ; |Z| >> 3
    pminsw              m1, m14
    vextracti128       xm2, m1, 1
    packuswb           xm1, xm2
    movq                tq, xm1
    pextrq              iq, xm1, 1
    mova [stateq + Channel.zero], m0
    LOOK_UP  0, t, xm0, xm15
    LOOK_UP  8, i, xm2, xm15
    LOOK_UP  1, t, xm1, xm15
    LOOK_UP  9, i, xm3, xm15
%assign %%lane 2
%rep 3
    LOOK_UP %%lane + 0, t, xm0, xm0
    LOOK_UP %%lane + 8, i, xm2, xm2
    LOOK_UP %%lane + 1, t, xm1, xm1
    LOOK_UP %%lane + 9, i, xm3, xm3
    %assign %%lane %%lane + 2
%endrep
    por                xm0, xm1
    por                xm2, xm3
    vinserti128         m0, m0, xm2, 1
    mova [stateq + Channel.probability], m0
%endmacro

; Transpose the lanes' next eight scores.
%macro START_BYTE 0
%assign %%half 0
%rep 2
    %assign %%r 0
    %rep 4
        %assign %%at Models.lane + Model.score + 2 * %%r * Model_size
        mova     xm %+ %%r, [modelq + %%at]
        mova           xm4, [modelq + %%at + Model_size]
        vinserti128 m %+ %%r, m %+ %%r, [modelq + %%at + 8 * Model_size], 1
        vinserti128     m4, m4, [modelq + %%at + 9 * Model_size], 1
        %if %%half
            punpcklwd m %+ %%r, m4
        %else
            punpckhwd m %+ %%r, m4
        %endif
        %assign %%r %%r + 1
    %endrep
    TRANSPOSE4x4D        0, 1, 2, 3, 4
    %assign %%r 0
    %rep 4
        %assign %%n 4 - 4 * %%half + %%r
        paddw     m %+ %%r, [modelq + Models.start + %%n * mmsize]
        %if %%n
            mova [stateq + Channel.y + %%n * mmsize], m %+ %%r
        %endif
        %assign %%r %%r + 1
    %endrep
    %assign %%half %%half + 1
%endrep
    PREDICT
%endmacro

%macro DECODE_VECTOR 1 ; position in the byte
    psrlw               m0, range, 7
    mova                m1, [stateq + Channel.probability]
    pshufb              m0, m10, m0
    pmaddubsw           m1, m0                  ; wrong = k * probability
    psubw            range, m1                  ; right
    pcmpgtw             m5, range, code         ; -1 if the prediction was right
    pandn               m0, m5, range
    vpblendvb        range, m1, range, m5
    psubw             code, m0
    pxor                m5, [stateq + Channel.zero] ; -1 for a one
%if %1 < 7
    pand                m0, m5, [modelq + Models.tap]
    paddw               m0, [stateq + Channel.y + (%1 + 1) * mmsize]
%endif

    ; Renormalize by multiplying. The look-ups leave 255 in each upper byte.
    psrlw               m1, range, 8
    psrlw               m2, range, 4
    pshufb              m1, m11, m1
    pshufb              m2, m12, m2
    pminub              m1, m2
    paddw               m1, m13                 ; 2^shift
    pmullw           range, m1
    pmullw            code, m1
    pmulhuw             m2, high, m1
    pmulhuw             m3, low, m1
    pmullw             low, m1
    pmullw            high, m1
    por               code, m2
    por               high, m3
    psllw               m4, high, 8
    por                 m4, low
    pcmpeqw             m4, m15
    pmovmskb            bd, m4

%if %1 < 7
    PREDICT
%endif
%assign %%n %1 + 2
%rep 6 - %1 + (%1 == 7)
    pand                m0, m5, [modelq + Models.tap + (%%n - %1 - 1) * mmsize]
    paddw               m0, [stateq + Channel.y + %%n * mmsize]
    mova [stateq + Channel.y + %%n * mmsize], m0
    %assign %%n %%n + 1
%endrep
%if %1
    mova                m0, [stateq + Channel.byte]
    paddw               m0, m0
    psubw               m0, m5
%else
    psrlw               m0, m5, 15
%endif
    mova [stateq + Channel.byte], m0

    ; With the one bit in the top byte, the next decision may lack code.
    test                bd, usedd
    jz %%enough
    call .refill
%%enough:
%endmacro

%macro FINISH_BYTE 0
    lea                 tq, [modelq + Models.lane]
    mov              laneq, lanesq
    xor                 id, id
%%lane:
    movzx               ad, word [stateq + Channel.byte + 2 * iq]
    mov                 bq, [laneq + Lane.dsd]
    mov               [bq], ab
    inc                 bq
    mov [laneq + Lane.dsd], bq
    mov                 bd, ad
    shr                 ad, 4
    and                 bd, 15
    imul                ad, FAR_ROW
    imul                bd, FAR_ROW
    PUSH_BYTE           tq, tq + Model.far + aq + 8, tq + Model.far + bq
    add                 tq, Model_size
    add              laneq, Lane_size
    inc                 id
    cmp                 id, nb_lanesd
    jb %%lane
%endmacro

%macro FOR_CHANNELS 1-2 ; macro, its argument
    mov             modelq, modelsq
    mov             stateq, rsp
%%channel:
%if %0 == 2
    %1 %2
%else
    %1
%endif
    add             modelq, Models_size
    add             stateq, Channel_size
    cmp             modelq, endq
    jb %%channel
%endmacro

%assign STACK_SIZE Stack_size
cglobal dst_decode_lanes, 5, 13, 16, STACK_SIZE, lanes, models, nb_lanes, end, bytes, \
        a, b, t, i, lane, model, state, used
    imul              endd, Models_size
    add               endq, modelsq
    lea                 ad, [nb_lanesq + nb_lanesq]
    mov              usedd, -1
    bzhi             usedd, usedd, ad           ; two bits for each lane in use
    vbroadcasti128     m10, [pb_k]
    vbroadcasti128     m11, [pb_scale_top]
    vbroadcasti128     m12, [pb_scale_mid]
    vpbroadcastd       m13, [pw_257]
    vpbroadcastd       m14, [pw_last_index]
    pxor               m15, m15

    mov              laneq, lanesq
    xor                 id, id
.load:
    mov                 ad, [laneq + Lane.range]
    movzx               bd, word [laneq + Lane.code + CODE_SHIFT / 8]
    mov [rsp + Stack.high + 2 * iq], aw
    mov [rsp + Stack.low  + 2 * iq], bw
    add              laneq, Lane_size
    inc                 id
    cmp                 id, nb_lanesd
    jb .load
    mova             range, [rsp + Stack.high]
    mova              code, [rsp + Stack.low]
    pxor              high, high
    psrlw              low, m14, 5              ; 1: no bit has been used
    call .refill

.byte:
    FOR_CHANNELS START_BYTE
%assign n 0
%rep 8
    FOR_CHANNELS DECODE_VECTOR, n
    %assign n n + 1
%endrep
    FOR_CHANNELS FINISH_BYTE
    dec             bytesd
    jg .byte

    call .refill
    mova [rsp + Stack.high], range
    mova [rsp + Stack.low], code
    xor                 id, id
.store:
    movzx               ad, word [rsp + Stack.high + 2 * iq]
    movzx               bd, word [rsp + Stack.low  + 2 * iq]
    mov [lanesq + Lane.range], ad
    mov [lanesq + Lane.code + CODE_SHIFT / 8], bw
    add             lanesq, Lane_size
    inc                 id
    cmp                 id, nb_lanesd
    jb .store
    RET

; Move each Lane.next on by the bits used, and load high and low from there.
.refill:
    mova [rsp + gprsize + Stack.high], high
    mova [rsp + gprsize + Stack.low], low
    mov              laneq, lanesq
    xor                 id, id
.refill_lane:
    movzx               ad, word [rsp + gprsize + Stack.high + 2 * iq]
    movzx               bd, word [rsp + gprsize + Stack.low  + 2 * iq]
    shl                 ad, 16
    or                  bd, ad
    tzcnt               bd, bd
    add                 bq, [laneq + Lane.next]
    mov [laneq + Lane.next], bq
    PEEK                 a, laneq, b, t
    shr                 aq, 32
    or                  ad, 1
    mov [rsp + gprsize + Stack.low  + 2 * iq], aw
    shr                 ad, 16
    mov [rsp + gprsize + Stack.high + 2 * iq], aw
    add              laneq, Lane_size
    inc                 id
    cmp                 id, nb_lanesd
    jb .refill_lane
    mova              high, [rsp + gprsize + Stack.high]
    mova               low, [rsp + gprsize + Stack.low]
    ret

%endif ; ARCH_X86_64
