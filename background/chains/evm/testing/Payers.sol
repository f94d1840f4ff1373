// SPDX-License-Identifier: MIT
pragma solidity ^0.8.24;

import {IERC20} from "@openzeppelin/contracts/token/ERC20/IERC20.sol";

/// Pays many recipients in one transaction, as exchanges do.
contract BatchPayer {
    function pay(address[] calldata recipients, uint256[] calldata amounts) external payable {
        for (uint256 i = 0; i < recipients.length; i++) {
            (bool paid,) = recipients[i].call{value: amounts[i]}("");
            require(paid, "payment failed");
        }
    }

    /// From this contract's own tokens.
    function payTokens(IERC20 token, address[] calldata recipients, uint256[] calldata amounts) external {
        for (uint256 i = 0; i < recipients.length; i++) {
            require(token.transfer(recipients[i], amounts[i]), "payment failed");
        }
    }

    /// Succeeds, although the payment inside it is undone.
    function payAndUndo(address recipient, uint256 amount) external payable {
        try this.payThenRevert(recipient, amount) {} catch {}
    }

    function payThenRevert(address recipient, uint256 amount) external {
        (bool paid,) = recipient.call{value: amount}("");
        require(!paid, "undone");
    }
}

/// Passes coin on to a recipient that the transaction's input does not name.
contract Forwarder {
    address private immutable recipient;

    constructor(address recipient_) {
        recipient = recipient_;
    }

    receive() external payable {
        (bool paid,) = recipient.call{value: msg.value}("");
        require(paid, "payment failed");
    }
}

contract RevertingRecipient {
    receive() external payable {
        revert("no deposits");
    }
}
